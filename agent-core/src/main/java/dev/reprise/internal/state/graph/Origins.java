package dev.reprise.internal.state.graph;

import dev.reprise.internal.base.hash.Checksums;
import java.util.Arrays;

/** Tells, for each object of an image of signals, which object of the last image that was kept it is. One thread at a time. */
public final class Origins {
    private int[] handles;
    private int count;
    private int[] kept;
    private int keptCount;
    /** For each handle, its record in the kept image, if {@link #kept} bears that out. */
    private int[] records;

    private int[] origins;

    private final Checksums keptSums = new Checksums();
    private final Checksums sums = new Checksums();

    public Origins(int capacity) {
        handles = new int[capacity];
        kept = new int[capacity];
        records = new int[2 * capacity + 8];
        origins = new int[capacity];
    }

    /** Starts on an image. */
    public void clear() {
        count = 0;
        sums.forget();
        // The kept handles have lain unread since the last job, so they are checked, and the look-up is made anew.
        keptSums.mend(kept);
        for (int record = 0; record < keptCount; record++) {
            records = kept[record] < records.length ? records : Arrays.copyOf(records, 2 * kept[record]);
            records[kept[record]] = record;
        }
    }

    /** Adds its next record's {@link Snapshot#handle}. */
    public void add(int handle) {
        if (count == handles.length) {
            handles = Arrays.copyOf(handles, 2 * count);
            origins = Arrays.copyOf(origins, 2 * count);
        }
        int record = handle < records.length ? records[handle] : 0;
        origins[count] = record > 0 && record < keptCount && kept[record] == handle ? record : -1;
        handles[count++] = handle;
    }

    public int count() {
        return count;
    }

    /** For each record, its record in the kept image, or -1. The array may be longer. */
    public int[] origins() {
        return origins;
    }

    /** Ends an image that may be kept only after other work. */
    public void seal() {
        sums.take(handles, count);
    }

    /** Makes the present image the kept one. */
    public void keep() {
        sums.mend(handles);
        kept = kept.length < count ? new int[handles.length] : kept;
        System.arraycopy(handles, 0, kept, 0, count);
        keptCount = count;
        keptSums.take(kept, count);
    }
}
