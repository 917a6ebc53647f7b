package dev.reprise.internal.selftest;

import dev.reprise.internal.units.Unit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongSupplier;

/**
 * The tests that find a rare fault in any of a law's units 99 times in 100. A pass is one block on each unit.
 *
 * @param activation the share of operands that activate the fault
 * @param passNanos how long a pass took at start-up
 */
public record ScreeningPlan(List<UnitTest> tests, double activation, long passNanos) {
    /** The share of such faults that may be missed. */
    public static final double MISSED = 0.01;

    private static final int TIMINGS = 9;

    /** Works out, on the present core, the answers that are not known yet. Empty if that core is faulty. */
    public static Optional<ScreeningPlan> of(
            SelfTest selfTest, Set<Unit> units, double activation, LongSupplier clock) {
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
        return Optional.of(new ScreeningPlan(List.copyOf(tests), activation, passNanos));
    }

    /** How many passes find a fault of this activation often enough. */
    public static int passesFor(double activation) {
        return (int) Math.max(1, Math.ceil(Math.log(MISSED) / (Unit.CHANCES * Math.log1p(-activation))));
    }

    public int passes() {
        return passesFor(activation);
    }

    /** The chance that one pass misses the fault. */
    public double missedByPass() {
        return Math.pow(1 - activation, Unit.CHANCES);
    }

    public List<Unit> units() {
        return tests.stream().map(test -> test.unit).toList();
    }
}
