package dev.reprise.internal.recovery.pool;

import dev.reprise.internal.recovery.policy.Classifier;
import dev.reprise.internal.recovery.policy.FaultType;
import org.jspecify.annotations.Nullable;

/**
 * Types the fault of a suspect core from rounds of tests. A test that failed is repeated until it passes, so a pass
 * means that the fault has stopped, not that the operands missed it. Times are the core's executing time.
 */
public final class Diagnosis {
    static final int WORDS = 5;

    /** Whether a fault has been seen at all, or the core is only under suspicion. */
    private boolean proven;

    /** Whether the core is here for an error that came back, which the classifier has learned from already. */
    private boolean probation;

    private long activeBefore;
    private long elapsed;

    /** When the tests began to pass, and when one failed again; -1 if not yet. */
    private long stoppedAt;

    private long returnedAt;

    void open(boolean faultSeen, long activeSoFar) {
        proven = faultSeen;
        probation = false;
        activeBefore = activeSoFar;
        elapsed = 0;
        stoppedAt = -1;
        returnedAt = -1;
    }

    void openProbation() {
        open(false, 0);
        probation = true;
    }

    /** Adds a round that took this long. */
    public void observe(boolean passed, long nanos) {
        if (!passed && probation) {
            proven = true;
        } else if (!passed && !proven) {
            open(true, 0);
        } else if (passed && stoppedAt < 0) {
            stoppedAt = elapsed;
        } else if (!passed && stoppedAt >= 0 && returnedAt < 0) {
            returnedAt = elapsed + nanos / 2;
        }
        elapsed += nanos;
    }

    /** Whether a fault has been seen. */
    public boolean proven() {
        return proven;
    }

    public boolean isProbation() {
        return probation;
    }

    boolean finished(long diagnosisNanos) {
        return (probation && proven) || returnedAt >= 0 || elapsed >= diagnosisNanos;
    }

    /** Teaches the classifier what was found. Null if that was nothing. */
    @Nullable
    FaultType conclude(Classifier classifier) {
        if (probation) {
            classifier.forgetAll();
            return proven ? FaultType.INTERMITTENT : null;
        } else if (!proven) {
            return null;
        }
        FaultType ended = returnedAt >= 0 ? FaultType.INTERMITTENT : FaultType.TRANSIENT;
        FaultType type = stoppedAt < 0 ? FaultType.PERMANENT : ended;
        classifier.diagnosed(type, (double) (activeBefore + stoppedAt), (double) (returnedAt - stoppedAt));
        return type;
    }

    boolean sameAs(Diagnosis other) {
        return proven == other.proven
                && probation == other.probation
                && activeBefore == other.activeBefore
                && elapsed == other.elapsed
                && stoppedAt == other.stoppedAt
                && returnedAt == other.returnedAt;
    }

    void copyFrom(Diagnosis other) {
        proven = other.proven;
        probation = other.probation;
        activeBefore = other.activeBefore;
        elapsed = other.elapsed;
        stoppedAt = other.stoppedAt;
        returnedAt = other.returnedAt;
    }

    void save(long[] words, int at) {
        words[at] = (proven ? 1 : 0) | (probation ? 2 : 0);
        words[at + 1] = activeBefore;
        words[at + 2] = elapsed;
        words[at + 3] = stoppedAt;
        words[at + 4] = returnedAt;
    }

    void load(long[] words, int at) {
        proven = (words[at] & 1) != 0;
        probation = (words[at] & 2) != 0;
        activeBefore = words[at + 1];
        elapsed = words[at + 2];
        stoppedAt = words[at + 3];
        returnedAt = words[at + 4];
    }
}
