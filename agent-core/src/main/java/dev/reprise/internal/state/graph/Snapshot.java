package dev.reprise.internal.state.graph;

import dev.reprise.internal.base.hash.Checksums;
import dev.reprise.internal.state.image.Image;

/** An image, and which objects of one instance held it. Only that instance can be restored to it. */
public final class Snapshot {
    public final Image image;

    /** For each record, its object's handle in the instance's {@link HandleTable}. */
    int[] handles;

    int count;
    /** Which walk gave the handles. Two snapshots of one walk differ only in primitives. */
    long walk = -1;

    /** Of the handles, which may lie unread for hours. */
    final Checksums sums = new Checksums();

    Snapshot(Image image, int capacity) {
        this.image = image;
        handles = new int[capacity];
    }

    /** The number of records. */
    public int count() {
        return count;
    }

    /** A number that stands for a record's object for as long as a snapshot has it. */
    public int handle(int record) {
        return handles[record];
    }

    public void copyFrom(Snapshot other) {
        image.copyFrom(other.image);
        if (walk != other.walk || walk < 0) {
            handles = handles.length < other.count ? new int[other.handles.length] : handles;
            System.arraycopy(other.handles, 0, handles, 0, other.count);
            count = other.count;
            walk = other.walk;
            sums.copyFrom(other.sums);
        }
    }

    /** Puts right a handle in which a bit has flipped. */
    public void mend() {
        sums.mend(handles);
    }

    /** Takes an image that this instance's objects do not hold, and so can only be loaded. */
    public void holdWithoutObjects(Image other) {
        image.copyFrom(other);
        count = 0;
        walk = -1;
        sums.forget();
    }

    /** As {@link #copyFrom}, by an exchange that leaves the other with this one's old contents. */
    void swapWith(Snapshot other) {
        image.swapFrom(other.image);
        if (walk != other.walk) {
            int[] olderHandles = handles;
            int olderCount = count;
            handles = other.handles;
            count = other.count;
            walk = other.walk;
            other.handles = olderHandles;
            other.count = olderCount;
            other.walk = -1;
            sums.copyFrom(other.sums);
            other.sums.forget();
        }
    }
}
