package dev.reprise.internal.state.graph;

import dev.reprise.internal.base.hash.Checksums;
import dev.reprise.internal.state.image.Constant;
import dev.reprise.internal.state.image.Image;
import java.util.List;

/** An image, and which objects of one instance held it. Only that instance can be restored to it. */
public final class Snapshot implements HandleTable.Holder {
    public final Image image;

    /** For each record, its object's handle in the instance's {@link HandleTable}. */
    int[] handles;

    int count;
    /** Whether the walk gave some records an order that the image alone does not tell. */
    boolean ranked;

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
        handles = handles.length < other.count ? new int[other.handles.length] : handles;
        System.arraycopy(other.handles, 0, handles, 0, other.count);
        count = other.count;
        ranked = other.ranked;
        sums.copyFrom(other.sums);
    }

    /** Puts right a handle in which a bit has flipped. */
    public void mend() {
        sums.mend(handles);
    }

    /** Lets go of its objects, and keeps its image. */
    public void forgetObjects() {
        count = 0;
        sums.forget();
    }

    @Override
    public void markHandles(boolean[] kept) {
        mend();
        for (int record = 0; record < count; record++) {
            kept[handles[record]] = true;
        }
    }

    @Override
    public List<Constant> constants() {
        return image.constants();
    }
}
