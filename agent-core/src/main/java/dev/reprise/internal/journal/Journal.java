package dev.reprise.internal.journal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A journal that is being written: the ring, and the store behind it. All but {@link #feed} is the drain thread's. Once it is made, no
 * method throws anything, even on a full heap: what cannot be stored is counted, and writing resumes after a marked gap.
 */
public final class Journal implements AutoCloseable {
    /** The most records that one {@link #drain} stores. */
    public static final int BATCH = 1024;

    private final JournalStore store;
    private final JournalRing ring;
    private final JournalFeed feed;
    private final ForcePace pace = new ForcePace(System.nanoTime());

    /**
     * Claims the directory. One that cannot be written is no error, since control must go on without it.
     *
     * @throws IllegalStateException if another agent is writing it
     * @throws IllegalArgumentException if the limit is too small for these tasks
     */
    public Journal(Path directory, long limitBytes, RunHeader run) {
        this(directory, limitBytes, run, true);
    }

    /** @param claim false for a standby's journal, which must not be opened or drained until it is {@linkplain #claim claimed} */
    public Journal(Path directory, long limitBytes, RunHeader run, boolean claim) {
        SegmentSizes sizes = SegmentSizes.of(run, limitBytes);
        // The ring first, so that a lack of memory for it leaves no directory claimed.
        ring = new JournalRing(JournalRing.capacityFor(run), Recorder.mostWords(run), this::store);
        feed = new JournalFeed(ring);
        store = new JournalStore(directory, sizes, run, feed);
        if (claim) {
            store.claim(run);
        }
    }

    private boolean store(long[] words, int length) {
        return store.offer(words, length);
    }

    public JournalFeed feed() {
        return feed;
    }

    /** Claims the directory for a run with this header. False while another agent is writing it. */
    public boolean claim(RunHeader run) {
        try {
            store.claim(run);
            return true;
        } catch (IllegalStateException e) {
            return false;
        }
    }

    /** Loads Chronicle, by writing a queue in a directory that it makes and deletes. */
    public static void rehearse(Path parent) {
        try {
            Path scratch = Files.createTempDirectory(parent, "rehearsal");
            try {
                new FrameFiles().open(scratch, new byte[Long.BYTES], Long.BYTES).close();
            } finally {
                JournalDirectory.empty(scratch);
                Files.delete(scratch);
            }
        } catch (IOException e) {
            // The first segment then takes longer to open, and the ring holds what comes meanwhile.
        }
    }

    /** Opens the first segment ahead of the first job, since loading Chronicle takes most of a second. */
    public void open() {
        boolean interrupted = Thread.interrupted();
        store.open();
        restore(interrupted);
    }

    /** Stores some of the records that are waiting, and returns how many. */
    public int drain() {
        boolean interrupted = Thread.interrupted();
        int records = 0;
        try {
            records = ring.drain();
            if (pace.isDue(System.nanoTime(), store.takeIncident())) {
                store.force();
            }
        } catch (Throwable e) {
            // The JVM reports a failed write to a mapped file some time after it, and so perhaps here.
            store.fail(e);
        }
        restore(interrupted);
        return records;
    }

    /** Stores all that is waiting, and marks the end of the run. */
    @Override
    public void close() {
        // A read that meets the end of the ring returns nothing, though more waits at its start.
        int idle = 0;
        while (idle < 2) {
            idle = drain() == 0 ? idle + 1 : 0;
        }
        boolean interrupted = Thread.interrupted();
        store.close(feed.unmarked());
        restore(interrupted);
    }

    /** The flag is the caller's business. Left set, it would close the channels of any file that the store touches. */
    private static void restore(boolean interrupted) {
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
