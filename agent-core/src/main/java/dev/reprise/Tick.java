package dev.reprise;

import dev.reprise.internal.base.concurrent.RunningJob;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Time as a law sees it: the same for every replica of a job, and journaled. The agent's is valid only
 * during the call, on the task's thread. Only Reprise implements it.
 */
public interface Tick {
    /** For a test that calls a law by itself: one step of a job, in a loop that keeps this period from time 0. */
    static Tick of(long job, int step, Duration period) {
        record Fixed(long job, int step, long timeNanos, long elapsedNanos) implements Tick {}
        return new Fixed(job, step, job * period.toNanos(), period.toNanos());
    }

    /**
     * The tick of the job that the calling thread is running, or null outside a law. It serves a library that takes a source of time. In a law's
     * constructor it has the job -1 and the time 0. It is valid only until the step or the constructor returns.
     */
    static @Nullable Tick current() {
        return RunningJob.ofThisThread() == null ? null : CurrentTick.INSTANCE;
    }

    /** The job's number within its task, from 0. */
    long job();

    /** The step within the job, from 0. */
    int step();

    /** The time from the agent's start to this job's start. */
    long timeNanos();

    /**
     * The time since the last job whose result was kept, so it spans any fail-safes. Always positive. It is the period
     * in the first job, and in the first after a reset or a pause. {@link Task.Builder#maxElapsed} caps it.
     */
    long elapsedNanos();

    /** {@link #timeNanos()} in seconds. */
    default double timeSeconds() {
        return timeNanos() / 1e9;
    }

    /** {@link #elapsedNanos()} in seconds. */
    default double elapsedSeconds() {
        return elapsedNanos() / 1e9;
    }
}
