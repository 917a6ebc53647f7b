package dev.reprise.internal.job;

import dev.reprise.Failure;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * What changes in a task apart from its jobs' results: its pause, its resets, and its fail-safes. The task's thread, the watchdog and an
 * operator may each change it, and none waits for the task's thread. Each then writes all of it to the store, under a new version.
 *
 * <pre>| version | pauses and resumes | resets asked | resets made | the last job before a reset | the last that failed | towards a pause | in a row |</pre>
 */
public final class TaskCondition {
    public static final int WORDS = 8;
    public static final int VERSION = 0;

    private static final int MODE = 1;
    private static final int RESETS_ASKED = 2;
    private static final int RESETS_MADE = 3;
    private static final int RESET_AFTER_JOB = 4;
    private static final int FAILED_JOB = 5;
    private static final int TOWARDS_PAUSE = 6;
    private static final int IN_A_ROW = 7;

    /** Set from a pause until its fail-safe is called. */
    final AtomicBoolean pauseOwed = new AtomicBoolean();

    /** Whether its jobs have stopped coming. The watchdog writes it. */
    volatile boolean overdue;

    /** Whether it was running in the process that this one took over from. */
    volatile boolean expected;

    private final AtomicLongArray words = new AtomicLongArray(initial(false, 0));
    private final long[] ownCopy = new long[WORDS];
    private final long[] sharedCopy = new long[WORDS];
    private final HandoverStore store;
    private final int pauseAfter;

    TaskCondition(int pauseAfter, HandoverStore store) {
        this.pauseAfter = pauseAfter;
        this.store = store;
    }

    /** That of a task which starts from its initial state, with this job. */
    public static long[] initial(boolean paused, long nextJob) {
        long[] initial = new long[WORDS];
        initial[MODE] = paused ? 1 : 0;
        initial[RESET_AFTER_JOB] = nextJob - 1;
        initial[FAILED_JOB] = nextJob - 1;
        return initial;
    }

    public static boolean isPaused(long[] condition) {
        return (condition[MODE] & 1) != 0;
    }

    public static long lastFailedJob(long[] condition) {
        return condition[FAILED_JOB];
    }

    public boolean isPaused() {
        return (mode() & 1) != 0;
    }

    public boolean isOverdue() {
        return overdue;
    }

    /** False if it was paused already. */
    public boolean pause() {
        boolean first = enterPause();
        publish();
        return first;
    }

    /** False if it was not paused. */
    public boolean resume() {
        long mode = mode();
        if ((mode & 1) == 0) {
            return false;
        }
        words.set(TOWARDS_PAUSE, 0);
        boolean resumed = words.compareAndSet(MODE, mode, mode + 1);
        publish();
        return resumed;
    }

    public void reset() {
        words.incrementAndGet(RESETS_ASKED);
        publish();
    }

    /** Shows, in a standby, whether the active process has the task paused. */
    public void showPaused(boolean paused) {
        words.set(MODE, paused ? 1 : 0);
    }

    /** Any thread but the task's. */
    public synchronized void publish() {
        write(false, sharedCopy);
    }

    /** A number that grows with each pause and each resume. */
    long mode() {
        return words.get(MODE);
    }

    long resetsAsked() {
        return words.get(RESETS_ASKED);
    }

    long resetsMade() {
        return words.get(RESETS_MADE);
    }

    long resetAfterJob() {
        return words.get(RESET_AFTER_JOB);
    }

    long lastFailedJob() {
        return words.get(FAILED_JOB);
    }

    long failuresInARow() {
        return words.get(IN_A_ROW);
    }

    /** Whether a reset has been made or asked for since the job that gave some outputs. */
    boolean hasWithdrawn(long job) {
        return resetsAsked() != resetsMade() || job <= resetAfterJob();
    }

    /**
     * A reset follows a job. The task's thread.
     *
     * @param made how many of an operator's resets have then been made
     */
    void resetAfter(long job, long made) {
        // In this order, so that a reader sees one or the other.
        words.set(RESET_AFTER_JOB, job);
        words.set(RESETS_MADE, made);
        publishOwn();
    }

    /** Counts a fail-safe that is about to be called, for a job or for {@link Gate#NONE}. The caller must then publish. */
    void countFailure(long job, Failure.Cause cause) {
        words.incrementAndGet(IN_A_ROW);
        if (cause != Failure.Cause.PAUSED && cause != Failure.Cause.CLOSED) {
            words.incrementAndGet(TOWARDS_PAUSE);
        }
        words.accumulateAndGet(FAILED_JOB, job, Math::max);
    }

    /** Pauses the task if its fail-safes have come to its pause-after, and returns whether that is new. The caller must then publish. */
    boolean pauseIfDue() {
        return pauseAfter > 0 && words.get(TOWARDS_PAUSE) >= pauseAfter && enterPause();
    }

    /** Ends a run of fail-safes. The task's thread. */
    void delivered() {
        if (failuresInARow() != 0) {
            endRun();
            publishOwn();
        }
    }

    /** The task's thread. */
    void publishOwn() {
        write(true, ownCopy);
    }

    /** Goes on from another process, before any job. That may have ended between any two changes. */
    void restore(long[] condition, long keptJob) {
        for (int word = 0; word < WORDS; word++) {
            words.set(word, condition[word]);
        }
        if (lastFailedJob() < keptJob) {
            endRun();
        }
        pauseIfDue();
        pauseOwed.set(isPaused());
    }

    private void endRun() {
        words.set(IN_A_ROW, 0);
        words.set(TOWARDS_PAUSE, 0);
    }

    private boolean enterPause() {
        long mode = mode();
        boolean first = (mode & 1) == 0 && words.compareAndSet(MODE, mode, mode + 1);
        if (first) {
            pauseOwed.set(true);
        }
        return first;
    }

    /** The version is taken first, so the highest has every change that any has. The rest is read against the order of its writing. */
    private void write(boolean byTasksThread, long[] copy) {
        copy[VERSION] = words.incrementAndGet(VERSION);
        for (int word = VERSION + 1; word < WORDS; word++) {
            copy[word] = words.get(word);
        }
        store.writeCondition(byTasksThread, copy);
    }
}
