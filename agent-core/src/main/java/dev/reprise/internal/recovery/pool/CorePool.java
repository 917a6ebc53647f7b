package dev.reprise.internal.recovery.pool;

import dev.reprise.Health;
import dev.reprise.internal.recovery.policy.Estimator;
import dev.reprise.internal.recovery.policy.FaultType;
import dev.reprise.internal.recovery.policy.Prior;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The cores, in order of preference, and the rules by which they change state. One of them is always usable. */
public final class CorePool {
    /** The most cores that an agent uses. More spares would only lengthen every record. */
    public static final int MOST = 8;

    /** In place of a set of partners: whichever cores are healthy. */
    public static final int ANY = -1;

    public final Outvotes outvotes;

    private final Core[] cores;
    private final Estimator[] estimators;
    private final Prior prior;
    private final long diagnosisNanos;
    private int rank;
    private int partners = ANY;
    private int home;
    private int partner;
    private int forLanes;

    public CorePool(int[] numbers, Prior prior, long diagnosisNanos) {
        this(numbers, prior, diagnosisNanos, new Outvotes(Math.min(numbers.length, MOST)));
    }

    private CorePool(int[] numbers, Prior prior, long diagnosisNanos, Outvotes outvotes) {
        this.outvotes = outvotes;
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

    /** A new pool of the same cores, which has learned nothing, and shares the {@link Outvotes}. Any thread. */
    public CorePool blankCopy() {
        return new CorePool(Stream.of(cores).mapToInt(core -> core.cpu).toArray(), prior, diagnosisNanos, outvotes);
    }

    public int size() {
        return cores.length;
    }

    public Core core(int index) {
        return cores[index];
    }

    /** The place of the core with this number on the platform, or -1. */
    public int placeOf(int cpu) {
        for (Core core : cores) {
            if (core.cpu == cpu) {
                return core.index;
            }
        }
        return -1;
    }

    /** Where jobs run: the healthy core of this pool's rank, or else the best. */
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

    /** The healthy cores, one bit each. */
    public int healthy() {
        int healthy = 0;
        for (Core core : cores) {
            healthy |= core.healthy() ? 1 << core.index : 0;
        }
        return healthy;
    }

    /**
     * Chooses among the healthy cores by their ranks, which count round if there are too few. So threads of different
     * ranks keep apart, whichever cores are left.
     *
     * @param partnerRanks one bit each, or {@link #ANY}. With none, all replicas share the home
     */
    public void prefer(int homeRank, int partnerRanks) {
        rank = homeRank;
        partners = partnerRanks;
        choose();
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

    /** Counts a run that other cores have outvoted. Returns whether that has taken its core out. */
    public boolean outvoted(Core core, int replica) {
        boolean out = outvotes.add(core.index, replica) && core.usable();
        if (out) {
            outvotes.endStreak(core.index);
            takeOut(core, FaultType.INTERMITTENT);
        }
        choose();
        return out;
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

    /** Adds another thread's changes to this one's, where both began from {@code base}. */
    void merge(CorePool base, CorePool theirs) {
        boolean anyUsable = false;
        for (Core core : cores) {
            core.merge(base.cores[core.index], theirs.cores[core.index]);
            anyUsable |= core.usable();
        }
        // Each may have taken out the core that the other had left. The one that was published first stays out.
        Core best = cores[anyUsable ? bestBeside(-1) : theirs.bestBeside(-1)];
        boolean lost = best.state == Health.CoreState.UNAVAILABLE;
        Health.CoreState lastState = lost ? theirs.cores[best.index].state : Health.CoreState.FAULTY;
        change(best, anyUsable ? best.state : lastState, best.fault);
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
        int healthy = healthy();
        if (healthy == 0) {
            // Two doubtful cores that must agree are safer than one, but a healthy one alone is better than both.
            home = bestBeside(-1);
            partner = partners == 0 || bestBeside(home) < 0 ? home : bestBeside(home);
            forLanes = 1 << home | 1 << partner;
            return;
        }
        home = ranked(healthy, rank);
        partner = partners == 0
                ? home
                : ranked(healthy, partners == ANY ? rank + 1 : Integer.numberOfTrailingZeros(partners));
        partner = partner == home && partners != 0 ? ranked(healthy, rank + 1) : partner;
        forLanes = partners == ANY ? healthy : 1 << home | 1 << partner;
        for (int rest = Math.max(partners, 0); rest != 0; rest &= rest - 1) {
            forLanes |= 1 << ranked(healthy, Integer.numberOfTrailingZeros(rest));
        }
    }

    private int ranked(int among, int wanted) {
        int rest = among;
        for (int skipped = (wanted + outvotes.shift()) % Integer.bitCount(among); skipped > 0; skipped--) {
            rest &= rest - 1;
        }
        return Integer.numberOfTrailingZeros(rest);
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
