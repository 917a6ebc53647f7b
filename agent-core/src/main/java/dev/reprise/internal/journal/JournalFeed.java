package dev.reprise.internal.journal;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;

/** The producers' end of a journal: it counts what is lost, marks the place, and says when a snapshot is due. */
public final class JournalFeed {
    private static final long SNAPSHOT_INTERVAL_NANOS = 1_000_000_000;

    /** While the ring stays full, a snapshot is not tried in every job. */
    private static final long LEAST_INTERVAL_NANOS = 1_000_000;

    private final RecordSink sink;
    private final AtomicLong lost = new AtomicLong();
    private final AtomicLong unmarked = new AtomicLong();
    private volatile boolean snapshotWanted = true;

    // Only the thread that holds the turn writes these.
    private final AtomicBoolean turn = new AtomicBoolean();
    private final long[] gap = {RecordType.GAP.about(0), 0};
    private volatile long snapshotAt = -LEAST_INTERVAL_NANOS;
    private final AtomicLong snapshots = new AtomicLong();

    public JournalFeed(RecordSink sink) {
        this.sink = sink;
    }

    /** How many records have been lost. Any thread. */
    public long lost() {
        return lost.get();
    }

    /** Any thread. Once a record is lost, all are until the gap has been marked, so that nothing hides it. */
    boolean write(long[] words, int length) {
        if (unmarked.get() == 0 && sink.offer(words, length)) {
            return true;
        }
        // What only the drain thread would have seen is no record of the journal's.
        if (RecordType.of(words[0]) != RecordType.NEEDS || unmarked.get() == 0) {
            lost.incrementAndGet();
            unmarked.incrementAndGet();
        }
        snapshotWanted = true;
        return false;
    }

    /** The drain thread could not store records. */
    void lostOnDisk(long records) {
        lost.addAndGet(records);
    }

    /** Any thread. */
    void wantSnapshot() {
        snapshotWanted = true;
    }

    /** How many records were lost since the last gap was marked. */
    long unmarked() {
        return unmarked.get();
    }

    boolean snapshotDue(long nowNanos) {
        return nowNanos - snapshotAt >= (snapshotWanted ? LEAST_INTERVAL_NANOS : SNAPSHOT_INTERVAL_NANOS);
    }

    /** How many snapshots have been begun. Each task writes its state once after each. */
    long snapshots() {
        return snapshots.get();
    }

    /** Marks any gap. False while another thread is at it; else {@link #endSnapshot} must follow. */
    boolean beginSnapshot(long nowNanos) {
        if (!turn.compareAndSet(false, true)) {
            return false;
        }
        snapshotAt = nowNanos;
        snapshotWanted = false;
        gap[1] = unmarked.get();
        if (gap[1] != 0 && sink.offer(gap, gap.length)) {
            unmarked.addAndGet(-gap[1]);
        }
        return true;
    }

    void endSnapshot() {
        snapshots.incrementAndGet();
        turn.set(false);
    }
}
