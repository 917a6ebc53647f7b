package dev.reprise.internal.state;

import java.util.Arrays;

/** Tells, for each object of an image of signals, which object of the last image that was kept it is. One thread at a time. */
public final class Origins {
    private int[] handles;
    private int count;
    private int[] kept;
    private int keptCount;
    /** For each handle, its record in the kept image. */
    private int[] records;

    private int[] origins;

    public Origins(int capacity) {
        handles = new int[capacity];
        kept = new int[capacity];
        records = new int[2 * capacity + 8];
        origins = new int[capacity];
    }

    /** Starts on an image. */
    public void clear() {
        count = 0;
    }

    /** Adds its next record's {@link Snapshot#handle}. */
    public void add(int handle) {
        if (count == handles.length) {
            handles = Arrays.copyOf(handles, 2 * count);
            origins = Arrays.copyOf(origins, 2 * count);
        }
        origins[count] = handle < records.length && records[handle] > 0 ? records[handle] : -1;
        handles[count++] = handle;
    }

    public int count() {
        return count;
    }

    /** For each record, its record in the kept image, or -1. The array may be longer. */
    public int[] origins() {
        return origins;
    }

    /** Makes the present image the kept one. */
    public void keep() {
        for (int record = 0; record < keptCount; record++) {
            records[kept[record]] = 0;
        }
        kept = kept.length < count ? new int[handles.length] : kept;
        System.arraycopy(handles, 0, kept, 0, count);
        keptCount = count;
        for (int record = 0; record < count; record++) {
            records = kept[record] < records.length ? records : Arrays.copyOf(records, 2 * kept[record]);
            records[kept[record]] = record;
        }
    }
}
