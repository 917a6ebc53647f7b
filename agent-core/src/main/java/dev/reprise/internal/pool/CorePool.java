package dev.reprise.internal.pool;

import dev.reprise.Health;
import dev.reprise.internal.retry.Estimator;
import dev.reprise.internal.retry.FaultType;
import dev.reprise.internal.retry.Prior;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The cores, in order of preference, and the rules by which they change state. One of them is always usable. */
public final class CorePool {
    /** The most cores that an agent uses. More spares would only lengthen every record. */
    public static final int MOST = 8;

    private final Core[] cores;
    private final Estimator[] estimators;
    private final Prior prior;
    private final long diagnosisNanos;
    private int home;
    private int partner;
    private int forLanes;

    public CorePool(int[] numbers, Prior prior, long diagnosisNanos) {
        this.prior = prior;
        this.diagnosisNanos = diagnosisNanos;
        cores = new Core[Math.min(numbers.length, MOST)];
        estimators = new Estimator[cores.length];
        for (int i = 0; i < cores.length; i++) {
            cores[i] = new Core(i, numbers[i], prior);
            estimators[i] = cores[i].estimator;
        }
        choose();
    }

    /** A new pool of the same cores, which has learned nothing. Any thread. */
    public CorePool blankCopy() {
        return new CorePool(Stream.of(cores).mapToInt(core -> core.cpu).toArray(), prior, diagnosisNanos);
    }

    public int size() {
        return cores.length;
    }

    public Core core(int index) {
        return cores[index];
    }

    /** Where jobs run: the first of the best cores. */
    public int home() {
        return home;
    }

    /** The second core of a cross-core job; {@link #home} if there is none. */
    public int partner() {
        return partner;
    }

    /** The cores on which a parallel job may run, one bit each: the healthy ones, or else the best two. */
    public int forLanes() {
        return forLanes;
    }

    /** A healthy core whose bit is not set, or -1. */
    public int spare(int taken) {
        for (Core core : cores) {
            if (core.healthy() && (taken & 1 << core.index) == 0) {
                return core.index;
            }
        }
        return -1;
    }

    /** Writes a core's six estimates, per nanosecond. */
    public void estimate(Core core, double[] rates) {
        for (Core each : cores) {
            each.catchUp();
        }
        core.estimator.estimate(rates, estimators);
    }

    /** Sends a healthy core to diagnosis. */
    public void suspect(Core core, boolean faultSeen, long activeSoFar) {
        if (core.healthy()) {
            core.diagnosis.open(faultSeen, activeSoFar);
            change(core, Health.CoreState.SUSPECT, null);
        }
    }

    /** Sends a healthy core to diagnosis for an error that has come back. One failed test there condemns it. */
    public void putOnProbation(Core core) {
        if (core.healthy()) {
            core.diagnosis.openProbation();
            change(core, Health.CoreState.SUSPECT, null);
        }
    }

    public boolean diagnosed(Core core) {
        return core.diagnosis.finished(diagnosisNanos);
    }

    /** Ends a diagnosis. A transient fault, or none, returns the core to the pool. */
    public void conclude(Core core) {
        core.catchUp();
        FaultType type = core.diagnosis.conclude(core.classifier);
        if (type == null || type == FaultType.TRANSIENT) {
            change(core, Health.CoreState.HEALTHY, type);
        } else {
            takeOut(core, type);
        }
    }

    /** Quarantines a core, unless it is the last. */
    public void takeOut(Core core, @Nullable FaultType type) {
        if (lastUsable(core)) {
            change(core, Health.CoreState.FAULTY, type);
        } else {
            core.classifier.forgetAll();
            change(core, Health.CoreState.QUARANTINED, type);
        }
    }

    /** Returns a core to the pool, on an operator's word. */
    public void clear(Core core) {
        if (!core.healthy()) {
            core.classifier.forgetAll();
            change(core, Health.CoreState.HEALTHY, null);
        }
    }

    /** The thread could not be moved to this core. If it is the last, it stands for wherever the thread runs. */
    public void unreachable(int index) {
        if (!lastUsable(cores[index])) {
            change(cores[index], Health.CoreState.UNAVAILABLE, null);
        }
    }

    /** The length of {@link #save}. */
    public int words() {
        return cores.length * Core.WORDS;
    }

    public void save(long[] words, int at) {
        for (Core core : cores) {
            core.save(words, at + core.index * Core.WORDS);
        }
    }

    public void load(long[] words, int at) {
        for (Core core : cores) {
            core.load(words, at + core.index * Core.WORDS);
        }
        choose();
    }

    private boolean lastUsable(Core core) {
        for (Core other : cores) {
            if (other.index != core.index && other.usable()) {
                return false;
            }
        }
        return true;
    }

    private void change(Core core, Health.CoreState state, @Nullable FaultType fault) {
        core.state = state;
        core.fault = fault;
        for (Core other : cores) {
            if (other.state == Health.CoreState.FAULTY && !lastUsable(other)) {
                other.state = Health.CoreState.QUARANTINED;
            }
        }
        choose();
    }

    private void choose() {
        home = bestBeside(-1);
        int second = bestBeside(home);
        // Two doubtful cores that must agree are safer than one, but a healthy one alone is better than both.
        boolean worthIt = second >= 0 && (cores[second].healthy() || !cores[home].healthy());
        partner = worthIt ? second : home;
        forLanes = 1 << home | 1 << partner;
        for (Core core : cores) {
            forLanes |= core.healthy() ? 1 << core.index : 0;
        }
    }

    /** The best usable core but this one, or -1. */
    public int bestBeside(int other) {
        int best = -1;
        for (Core core : cores) {
            if (core.index != other && core.usable() && (best < 0 || core.state.compareTo(cores[best].state) < 0)) {
                best = core.index;
            }
        }
        return best;
    }
}
