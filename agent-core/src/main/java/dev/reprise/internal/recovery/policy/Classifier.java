package dev.reprise.internal.recovery.policy;

import java.util.Arrays;

/**
 * Tells a new fault from the recurrence of an intermittent one, and teaches the estimator each fault once its type is
 * known. It remembers at most two faults that a retry outlasted. Times are on the core's own running clock.
 *
 * <p>The rules are Lin and Shin's. They leave the likelihood test to an earlier work; this one follows from their model.
 * For an earlier fault of the same symptom that was active for a and ended g ago, with K symptoms:
 *
 * <pre>
 * wi = i ia exp(-ia a) exp(-ib g)      wt = t ta exp(-ta a)
 * odds of a recurrence = wi ib / ((wt + wi) (p + t + i) / K)</pre>
 */
public final class Classifier {
    /** In place of a remembered fault. */
    public static final int NEW = -1;

    private static final int MOST = 2;
    private static final int WORDS_EACH = 4;

    /** The length of {@link #save}. */
    public static final int WORDS = 2 + MOST * WORDS_EACH;

    private final Estimator estimator;
    private final int symptoms;

    // The remembered faults, oldest first. One that has recurred is known to be intermittent.
    private final int[] symptom = new int[MOST];
    private final double[] active = new double[MOST];
    private final double[] endedAt = new double[MOST];
    private final boolean[] known = new boolean[MOST];
    private int count;
    private long classified;

    public Classifier(Estimator estimator, int symptoms) {
        this.estimator = estimator;
        this.symptoms = symptoms;
    }

    /** Which remembered fault a detection more likely repeats than not, or {@link #NEW}. */
    public int repeated(double[] rates, double now, int detected) {
        int likeliest = NEW;
        double best = 0;
        for (int i = 0; i < count; i++) {
            double logOdds = symptom[i] == detected ? logOdds(rates, i, Math.max(0, now - endedAt[i])) : 0;
            if (logOdds > best) {
                best = logOdds;
                likeliest = i;
            }
        }
        return likeliest;
    }

    /** In logarithms, since both weights underflow at real rates. */
    private double logOdds(double[] rates, int fault, double gap) {
        double ta = Rate.TRANSIENT_ACTIVE.of(rates);
        double ia = Rate.INTERMITTENT_ACTIVE.of(rates);
        double ib = Rate.INTERMITTENT_BENIGN.of(rates);
        double ifIntermittent = StrictMath.log(ib * symptoms / Rate.ofAnyFault(rates));
        if (known[fault]) {
            return Math.max(ifIntermittent, Double.MIN_NORMAL);
        }
        double wtOverWi = StrictMath.log(Rate.TRANSIENT.of(rates) * ta / (Rate.INTERMITTENT.of(rates) * ia))
                + (ia - ta) * active[fault]
                + ib * gap;
        return ifIntermittent - Math.max(wtOverWi, 0) - StrictMath.log(1 + StrictMath.exp(-Math.abs(wtOverWi)));
    }

    /** A retry outlasted a new fault. It joins the unclassified, and a third makes the oldest transient. */
    public void outlasted(int detected, double start, double end) {
        if (count == MOST) {
            forget(known[0] ? 1 : 0);
        }
        symptom[count] = detected;
        active[count] = end - start;
        endedAt[count] = end;
        known[count++] = false;
    }

    /** A remembered fault came back, so both are one intermittent fault. */
    public void recurred(int fault, double start, double end, boolean endSeen) {
        if (!known[fault]) {
            arrived(Rate.INTERMITTENT);
            estimator.lasted(Rate.INTERMITTENT_ACTIVE, active[fault], true);
            known[fault] = true;
        }
        estimator.lasted(Rate.INTERMITTENT_BENIGN, start - endedAt[fault], true);
        estimator.lasted(Rate.INTERMITTENT_ACTIVE, end - start, endSeen);
        endedAt[fault] = end;
    }

    /**
     * A retry failed and diagnosis typed the fault. The others that were unclassified become transient.
     *
     * @param benign how long it stayed away, if it is intermittent
     */
    public void diagnosed(FaultType type, double activeFor, double benign) {
        if (type == FaultType.PERMANENT) {
            arrived(Rate.PERMANENT);
        } else if (type == FaultType.TRANSIENT) {
            arrived(Rate.TRANSIENT);
            estimator.lasted(Rate.TRANSIENT_ACTIVE, activeFor, true);
        } else {
            arrived(Rate.INTERMITTENT);
            estimator.lasted(Rate.INTERMITTENT_ACTIVE, activeFor, true);
            estimator.lasted(Rate.INTERMITTENT_BENIGN, benign, true);
        }
        forgetAll();
    }

    /** The core leaves service or comes back repaired. Its unclassified faults count as transient. */
    public void forgetAll() {
        while (count > 0) {
            forget(0);
        }
    }

    /** How many faults have been given a type. */
    public long classified() {
        return classified;
    }

    /** Takes the faults that another remembers, unless this one's have changed too since both were like {@code base}. */
    public void merge(Classifier base, Classifier theirs) {
        classified += theirs.classified - base.classified;
        if (count == base.count && Arrays.equals(endedAt, base.endedAt)) {
            count = theirs.count;
            System.arraycopy(theirs.symptom, 0, symptom, 0, MOST);
            System.arraycopy(theirs.active, 0, active, 0, MOST);
            System.arraycopy(theirs.endedAt, 0, endedAt, 0, MOST);
            System.arraycopy(theirs.known, 0, known, 0, MOST);
        }
    }

    private void forget(int fault) {
        if (!known[fault]) {
            arrived(Rate.TRANSIENT);
            estimator.lasted(Rate.TRANSIENT_ACTIVE, active[fault], true);
        }
        count--;
        symptom[fault] = symptom[count];
        active[fault] = active[count];
        endedAt[fault] = endedAt[count];
        known[fault] = known[count];
    }

    private void arrived(Rate type) {
        estimator.arrived(type);
        classified++;
    }

    public void save(long[] words, int at) {
        words[at] = count;
        words[at + 1] = classified;
        for (int i = 0; i < MOST; i++) {
            int fault = at + 2 + i * WORDS_EACH;
            words[fault] = symptom[i];
            words[fault + 1] = Double.doubleToLongBits(active[i]);
            words[fault + 2] = Double.doubleToLongBits(endedAt[i]);
            words[fault + 3] = known[i] ? 1 : 0;
        }
    }

    public void load(long[] words, int at) {
        count = (int) words[at];
        classified = words[at + 1];
        for (int i = 0; i < MOST; i++) {
            int fault = at + 2 + i * WORDS_EACH;
            symptom[i] = (int) words[fault];
            active[i] = Double.longBitsToDouble(words[fault + 1]);
            endedAt[i] = Double.longBitsToDouble(words[fault + 2]);
            known[i] = words[fault + 3] != 0;
        }
    }
}
