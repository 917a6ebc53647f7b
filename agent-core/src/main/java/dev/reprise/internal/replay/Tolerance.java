package dev.reprise.internal.replay;

import dev.reprise.internal.state.image.Kind;
import dev.reprise.internal.state.image.Part;
import java.util.HashMap;
import java.util.Map;

/**
 * Decides whether a replayed value of one task is near enough to the recorded one. Only floats and doubles ever are.
 *
 * <p>The bound is a fraction of the signal's size: the greatest magnitude that both sides have agreed on since the snapshot before the
 * last. A bound from the value alone would fail at each zero crossing. A wrong value never widens it, and a large one is soon forgotten.
 */
public final class Tolerance {
    /** Far above what last places add up to between two snapshots, and far below what an actuator resolves. */
    public static final String SUGGESTED = "1e-9";

    /** Two doubles that differ in the last place can round to neighbouring floats. */
    private static final double LEAST_FOR_FLOATS = 4 * Math.ulp(1f);

    private final double fraction;
    private final ReplayFindings findings;
    private Map<String, Double> sizes = new HashMap<>();
    private Map<String, Double> earlierSizes = new HashMap<>();
    private boolean used;

    Tolerance(double fraction, ReplayFindings findings) {
        this.fraction = fraction;
        this.findings = findings;
    }

    /** @throws IllegalArgumentException if it is no tolerance */
    public static double check(double fraction) {
        if (!(fraction >= 0 && fraction < 1)) {
            throw new IllegalArgumentException(
                    "the tolerance is a fraction of a signal's size, at least 0 and less than 1, such as " + SUGGESTED
                            + ", but is " + fraction);
        }
        return fraction;
    }

    boolean isNone() {
        return fraction == 0;
    }

    /** Whether both are numbers, and equal or near enough. It must see equal ones too, to know the signal's size. */
    boolean accepts(Part was, Part is) {
        Kind kind = is.signal().kind();
        if (isNone() || !kind.isFloating() || was.signal().kind() != kind) {
            return false;
        }
        double recorded = kind.number(was.word());
        double replayed = kind.number(is.word());
        if (!Double.isFinite(recorded) || !Double.isFinite(replayed)) {
            return false;
        }
        double agreed = Math.min(Math.abs(recorded), Math.abs(replayed));
        double size = Math.max(
                agreed, Math.max(sizes.getOrDefault(is.name(), 0.0), earlierSizes.getOrDefault(is.name(), 0.0)));
        double difference = Math.abs(recorded - replayed);
        if (difference > size * (kind == Kind.FLOAT ? Math.max(fraction, LEAST_FOR_FLOATS) : fraction)) {
            return false;
        }
        sizes.merge(is.name(), agreed, Math::max);
        if (was.word() != is.word()) {
            used = true;
            findings.largestTolerated = Math.max(findings.largestTolerated, size == 0 ? 0 : difference / size);
        }
        return true;
    }

    /** Whether it has accepted a value that was not equal, since the last call. */
    boolean takeUsed() {
        boolean was = used;
        used = false;
        return was;
    }

    void snapshot() {
        earlierSizes = sizes;
        sizes = new HashMap<>();
        used = false;
    }
}
