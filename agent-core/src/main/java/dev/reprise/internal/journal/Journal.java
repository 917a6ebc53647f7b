package dev.reprise.internal.journal;

import java.nio.file.Path;

/** A journal that is being written: the ring, and the store behind it. All but {@link #feed} is the drain thread's. */
public final class Journal implements AutoCloseable {
    /** The most records that one {@link #drain} stores. */
    public static final int BATCH = 1024;

    /** How often what has been drained is put on the disk. A crash of the process loses none of it; a power cut may. */
    private static final long FLUSH_INTERVAL_NANOS = 1_000_000_000;

    private final JournalStore store;
    private final JournalRing ring;
    private final JournalFeed feed;
    private long flushedAt = System.nanoTime();

    /**
     * Claims the directory. One that cannot be written is no error, since control must go on without it.
     *
     * @throws IllegalStateException if another agent is writing it
     */
    public Journal(Path directory, long limitBytes, RunHeader run) {
        // The ring first, so that a lack of memory for it leaves no directory claimed.
        ring = new JournalRing(JournalRing.capacityFor(run), Recorder.mostWords(run), this::store);
        feed = new JournalFeed(ring);
        store = new JournalStore(directory, limitBytes, run, feed::wantSnapshot, feed::lostOnDisk);
    }

    private boolean store(long[] words, int length) {
        return store.offer(words, length);
    }

    public JournalFeed feed() {
        return feed;
    }

    public void open() {
        store.open();
    }

    /** Stores some of the records that are waiting, and returns how many. */
    public int drain() {
        int records = ring.drain();
        if (System.nanoTime() - flushedAt >= FLUSH_INTERVAL_NANOS) {
            store.flush();
            flushedAt = System.nanoTime();
        }
        return records;
    }

    /** Stores all that is waiting, and marks the end of the run. */
    @Override
    public void close() {
        // A read that meets the end of the ring returns nothing, though more waits at its start.
        int idle = 0;
        while (idle < 2) {
            idle = ring.drain() == 0 ? idle + 1 : 0;
        }
        if (feed.unmarked() > 0) {
            store.offer(new long[] {RecordType.GAP.about(0), feed.unmarked()}, 2);
        }
        store.offer(new long[] {RecordType.END.about(0)}, 1);
        store.close();
    }
}
