package dev.reprise;

import org.jspecify.annotations.Nullable;

/**
 * Why a fail-safe is being called. The agent reuses this object, so it is valid only during the call, on that thread.
 * Its {@code toString} is one line for a log. Only Reprise implements it.
 */
public interface Failure {
    /** What kept a verified output from the actuator. Later versions may add causes. */
    enum Cause {
        /** {@code sense} or a link's copy threw, or an input is outside its range. */
        SENSOR,
        /** The replicas agree on an output that is outside its range, is not finite, or is an array of another length. */
        OUTPUT,
        /** {@code actuate} threw, or outlasted the hang timeout. The job's state was kept. */
        ACTUATOR,
        /** A core failed its tests, and no other could finish the job in time; or a test task fails on every core. */
        HARDWARE,
        /** The error repeated alike on a second core, so it lies in the law; or the law no longer repeats its recorded jobs. */
        SOFTWARE,
        /** The error persisted, and no core failed its tests. */
        UNDETERMINED,
        /** No attempt at recovery could end by the deadline. */
        DEADLINE,
        /** The result came after the deadline, and the task drops late results; or the workers of a parallel task gave none in time. */
        LATE,
        /** The job did not end within the task's hang timeout. */
        HANG,
        /** The task's thread is stuck, and this task is waiting for it. */
        BLOCKED,
        /** The job was begun, and then begun again or its agent closed, without {@code finish}. */
        UNFINISHED,
        /** The law's state passed its {@code state-limit}, or took an object that cannot be read. */
        SHAPE,
        /** The verified state was damaged, or could not be put back. The task is back in its initial state. */
        MEMORY,
        /** The platform or the agent's own code threw, as when the heap is full; or the agent's notes on the job were damaged. */
        INTERNAL,
        /** A check that the result needs could not be made: by a second core, for a frame; or by the law's known answers. */
        UNCONFIRMED,
        /** The agent is closing, or its JVM is shutting down. */
        CLOSED,
        /** A producer's outputs are older than the link allows, or it has delivered none since it started or was reset. */
        STALE,
        /** The task has been paused, by an operator or by its {@code pause-after}. */
        PAUSED,
        /** The task has run, and is not paused, but no job has come for its period and its hang timeout, as when its thread has died. */
        OVERDUE
    }

    /** The cause. */
    Cause cause();

    /** The job's number; -1 for a task that is {@link Cause#BLOCKED} between jobs, {@link Cause#OVERDUE}, {@link Cause#PAUSED} or {@link Cause#CLOSED}. */
    long job();

    /** The number of fail-safes since the last delivered job, this one included. */
    long consecutive();

    /** The input, output or state path at fault, if there is one; for a link that failed, the producer's name. */
    @Nullable
    String signal();

    /** What the law, a callback or the platform threw, if anything. */
    @Nullable
    Throwable exception();
}
