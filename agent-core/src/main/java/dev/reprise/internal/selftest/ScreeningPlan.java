package dev.reprise.internal.selftest;

import dev.reprise.internal.selftest.units.Unit;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongSupplier;

/**
 * The tests that find a rare fault in any of a law's units. A pass is one block on each unit, and an activation is the share of operands that
 * activate the fault.
 *
 * @param passNanos how long a pass took at start-up
 */
public record ScreeningPlan(List<UnitTest> tests, long passNanos) {
    /** For a task that asks for none. */
    public static final ScreeningPlan NONE = new ScreeningPlan(List.of(), 0);

    /** The share of faults that may be missed. */
    public static final double MISSED = 0.01;

    /** A rarer fault would need more blocks than a unit has. */
    public static final double LEAST_ACTIVATION = 0.00001;

    /** The rarest fault that a task is screened for unless it names one, and the passes that this takes. */
    public static final double USUAL_ACTIVATION = 0.001;

    public static final int USUAL_PASSES = passesFor(USUAL_ACTIVATION);

    private static final int TIMINGS = 9;

    /** Works out, on the present core, the answers that are not known yet. Empty if that core is faulty. */
    public static Optional<ScreeningPlan> of(SelfTest selfTest, Set<Unit> units, LongSupplier clock) {
        List<UnitTest> tests = new ArrayList<>();
        long passNanos = 0;
        for (Unit unit : units) {
            UnitTest test = selfTest.of(unit).orElse(null);
            if (test == null) {
                return Optional.empty();
            }
            tests.add(test);
            // The quickest, since the JIT may not have finished.
            long quickest = Long.MAX_VALUE;
            for (int block = 0; block < TIMINGS; block++) {
                long start = clock.getAsLong();
                selfTest.passes(test, block);
                quickest = Math.min(quickest, clock.getAsLong() - start);
            }
            passNanos += quickest;
        }
        return Optional.of(new ScreeningPlan(List.copyOf(tests), passNanos));
    }

    /** How many passes miss a fault no more often than {@link #MISSED}. */
    public static int passesFor(double activation) {
        return (int) Math.max(1, Math.ceil(Math.log(MISSED) / (Unit.CHANCES * Math.log1p(-activation))));
    }

    /** The least activation that so many passes find, rounded up to two figures. */
    public static double activationFor(int passes) {
        double exact = -Math.expm1(Math.log(MISSED) / ((double) Unit.CHANCES * passes));
        return BigDecimal.valueOf(exact)
                .round(new MathContext(2, RoundingMode.CEILING))
                .doubleValue();
    }

    /** The chance that one pass misses a fault. */
    public static double missedByPass(double activation) {
        return Math.pow(1 - activation, Unit.CHANCES);
    }

    /** One that tests the units of all these. */
    public static ScreeningPlan union(List<ScreeningPlan> plans) {
        return new ScreeningPlan(
                plans.stream().flatMap(plan -> plan.tests.stream()).distinct().toList(),
                plans.stream().mapToLong(ScreeningPlan::passNanos).max().orElse(0));
    }

    public List<Unit> units() {
        return tests.stream().map(test -> test.unit).toList();
    }
}
