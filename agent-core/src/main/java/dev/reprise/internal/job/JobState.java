package dev.reprise.internal.job;

import dev.reprise.Verdict;
import dev.reprise.internal.base.concurrent.Gate;

/**
 * Where a task's job stands. A job gets its verdict by one transition, {@link #decide}, and only after {@link #claim} has kept the
 * watchdog from giving it one too. The thread inside the agent calls it.
 *
 * <pre>
 *        open           claim           decide           collect
 * IDLE -------> RUNNING ------> CLAIMED -------> DECIDED -------> IDLE
 *                |   ^    \______________________^
 *        suspend v   | resume    claim, if the watchdog has spoken
 *               WAITING</pre>
 */
final class JobState {
    // Not an enum, because storing a reference costs the collector's barrier.
    private static final int IDLE = 0;
    private static final int RUNNING = 1;
    private static final int WAITING = 2;
    private static final int CLAIMED = 3;
    private static final int DECIDED = 4;

    private static final Verdict[] VERDICTS = Verdict.values();

    private final Gate gate;
    private int phase = IDLE;
    private int verdict;
    private long number = -1;

    JobState(Gate gate) {
        this.gate = gate;
    }

    /** The number of the latest job that was opened. */
    long number() {
        return number;
    }

    /** The jobs before this one ran in another process. */
    void continueAt(long next) {
        number = next - 1;
    }

    /** Starts the next job. False while the task is paused, or the watchdog is in its fail-safe. */
    boolean open(boolean paused) {

        require(!isUndecided());
        phase = IDLE;
        if (!paused && gate.open(number + 1)) {
            number++;
            phase = RUNNING;
        }
        return phase == RUNNING;
    }

    /** The thread goes back to the host between {@code begin} and {@code finish}. */
    void suspend() {
        require(phase == RUNNING);
        phase = WAITING;
    }

    /** Takes a waiting job up again. False if none is waiting. */
    boolean resume() {
        boolean waiting = phase == WAITING;
        phase = waiting ? RUNNING : phase;
        return waiting;
    }

    /** Whether the watchdog has given the running job its verdict. */
    boolean isSeized() {
        return gate.undecided() != number;
    }

    /** Takes the right to give the verdict, unless it is held already. False if the watchdog has failed the job. */
    boolean claim() {
        require(isUndecided());
        if (phase == CLAIMED || gate.decide(number)) {
            phase = CLAIMED;
            return true;
        }
        verdict = Verdict.FAIL_SAFE.ordinal();
        phase = DECIDED;
        return false;
    }

    /** The actuator or the fail-safe has been called. */
    void decide(Verdict given) {
        require(phase == CLAIMED);
        verdict = given.ordinal();
        phase = DECIDED;
    }

    /** Whether a job has been opened, and has no verdict that this thread knows of. */
    boolean isUndecided() {
        return phase != IDLE && phase != DECIDED;
    }

    /** The verdict, once; {@link Verdict#SKIPPED} if there is none to give. */
    Verdict collect() {
        if (phase != DECIDED) {
            return Verdict.SKIPPED;
        }
        phase = IDLE;
        return VERDICTS[verdict];
    }

    private void require(boolean allowed) {
        if (!allowed) {
            throw Messages.outOfOrder(number, phase);
        }
    }
}
