package dev.reprise.internal.recovery.pool;

import dev.reprise.Health;
import dev.reprise.internal.recovery.policy.Classifier;
import dev.reprise.internal.recovery.policy.Estimator;
import dev.reprise.internal.recovery.policy.FaultType;
import dev.reprise.internal.recovery.policy.Prior;
import org.jspecify.annotations.Nullable;

/** One core of the pool: where it stands, and what has been learned of it. */
public final class Core {
    /** The length of one core in a saved pool. */
    public static final int WORDS = 4 + Estimator.WORDS + Classifier.WORDS + Diagnosis.WORDS;

    private static final Health.CoreState[] STATES = Health.CoreState.values();
    private static final FaultType[] TYPES = FaultType.values();

    /** Its place in the pool, and its number on the platform. */
    public final int index;

    public final int cpu;
    public final Estimator estimator;
    public final Classifier classifier;
    public final Diagnosis diagnosis = new Diagnosis();

    /** The time that it has spent executing for the agent. This is the classifier's clock. */
    public long busyNanos;

    Health.CoreState state = Health.CoreState.HEALTHY;

    @Nullable
    FaultType fault;

    /** How much of the busy time the estimator has been given. */
    private long countedNanos;

    Core(int index, int cpu, Prior prior) {
        this.index = index;
        this.cpu = cpu;
        estimator = new Estimator(prior);
        classifier = new Classifier(estimator, prior.symptoms());
    }

    public Health.CoreState state() {
        return state;
    }

    public boolean healthy() {
        return state == Health.CoreState.HEALTHY;
    }

    /** Whether a job may run on it, if there is none better. */
    public boolean usable() {
        return state != Health.CoreState.QUARANTINED && state != Health.CoreState.UNAVAILABLE;
    }

    /** The type of the fault behind its last change of state, if one was found. */
    public @Nullable FaultType fault() {
        return fault;
    }

    /** Whether it is known or thought to have an intermittent fault. */
    public boolean comesAndGoes() {
        return fault == FaultType.INTERMITTENT || (state == Health.CoreState.SUSPECT && diagnosis.isProbation());
    }

    void catchUp() {
        if (countedNanos != busyNanos) {
            estimator.advance((double) (busyNanos - countedNanos));
            countedNanos = busyNanos;
        }
    }

    /** What both have learned adds up. Where both have changed the state, the worse one holds. */
    void merge(Core base, Core theirs) {
        catchUp();
        base.catchUp();
        theirs.catchUp();
        busyNanos += theirs.busyNanos - base.busyNanos;
        countedNanos = busyNanos;
        estimator.merge(base.estimator, theirs.estimator);
        classifier.merge(base.classifier, theirs.classifier);
        boolean ownChange = state != base.state;
        if (theirs.state != base.state && (!ownChange || theirs.state.compareTo(state) > 0)) {
            state = theirs.state;
            fault = theirs.fault;
            diagnosis.copyFrom(theirs.diagnosis);
        } else if (!ownChange && diagnosis.sameAs(base.diagnosis)) {
            fault = theirs.fault;
            diagnosis.copyFrom(theirs.diagnosis);
        }
    }

    void save(long[] words, int at) {
        words[at] = state.ordinal();
        words[at + 1] = fault == null ? -1 : fault.ordinal();
        words[at + 2] = busyNanos;
        words[at + 3] = countedNanos;
        estimator.save(words, at + 4);
        classifier.save(words, at + 4 + Estimator.WORDS);
        diagnosis.save(words, at + 4 + Estimator.WORDS + Classifier.WORDS);
    }

    void load(long[] words, int at) {
        state = STATES[(int) words[at]];
        fault = words[at + 1] < 0 ? null : TYPES[(int) words[at + 1]];
        busyNanos = words[at + 2];
        countedNanos = words[at + 3];
        estimator.load(words, at + 4);
        classifier.load(words, at + 4 + Estimator.WORDS);
        diagnosis.load(words, at + 4 + Estimator.WORDS + Classifier.WORDS);
    }
}
