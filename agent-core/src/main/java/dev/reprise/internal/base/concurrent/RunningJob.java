package dev.reprise.internal.base.concurrent;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The time of the run that a thread is making. They are a fixed table, since a {@code ThreadLocal} would allocate in a thread's first job. */
public final class RunningJob extends Padded {
    private static final RunningJob[] ALL = new RunningJob[256];

    /** How far past its first choice any thread has had to look for a free one. */
    private static final AtomicInteger FARTHEST = new AtomicInteger();

    /** After so many readings in one run, each is a microsecond later. So a loop that waits for the clock ends, alike in every replica. */
    private static final int STILL_READINGS = 10_000;

    static {
        Arrays.setAll(ALL, place -> new RunningJob());
    }

    public int step;

    /** The id of the thread that has it, or 0. Only that thread uses the other fields. */
    private final AtomicLong owner = new AtomicLong();

    private long job;
    private long timeNanos;
    private long elapsedNanos;
    private long epochMillis;
    private long readings;

    private RunningJob() {}

    /** Gives the calling thread a job's time, until {@link #end}. */
    public static RunningJob begin(long job, long timeNanos, long elapsedNanos, long epochMillis) {
        long thread = Thread.currentThread().getId();
        int probe = 0;
        while (!at(thread, probe).owner.compareAndSet(0, thread)) {
            probe = (probe + 1) % ALL.length;
        }
        for (int known = FARTHEST.get(); known < probe; known = FARTHEST.get()) {
            FARTHEST.compareAndSet(known, probe);
        }
        RunningJob tick = at(thread, probe);
        tick.job = job;
        tick.step = 0;
        tick.timeNanos = timeNanos;
        tick.elapsedNanos = elapsedNanos;
        tick.epochMillis = epochMillis;
        tick.readings = 0;
        return tick;
    }

    public static @Nullable RunningJob ofThisThread() {
        long thread = Thread.currentThread().getId();
        for (int probe = FARTHEST.get(); probe >= 0; probe--) {
            if (at(thread, probe).owner.getPlain() == thread) {
                return at(thread, probe);
            }
        }
        return null;
    }

    /** Returns whether one of the JDK's clocks was read. */
    public boolean end() {
        boolean read = readings > 0;
        owner.setRelease(0);
        return read;
    }

    public long readNanos() {
        return timeNanos + 1_000 * Math.max(0, ++readings - STILL_READINGS);
    }

    public long epochMillis() {
        return epochMillis;
    }

    public long job() {
        return job;
    }

    public long timeNanos() {
        return timeNanos;
    }

    public long elapsedNanos() {
        return elapsedNanos;
    }

    private static RunningJob at(long thread, int probe) {
        return ALL[(int) (thread + probe) & (ALL.length - 1)];
    }
}
