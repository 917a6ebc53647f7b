package dev.reprise.internal.host;

import dev.reprise.Platform;
import dev.reprise.Task;
import dev.reprise.internal.cores.GuardShare;
import dev.reprise.internal.selftest.ScreeningPlan;
import dev.reprise.internal.selftest.SelfTest;
import dev.reprise.internal.selftest.UnitTest;
import dev.reprise.internal.selftest.units.Fma;
import dev.reprise.internal.selftest.units.NativeUnits;
import dev.reprise.internal.selftest.units.Unit;
import dev.reprise.internal.state.commissioning.CommissionedLaw;
import dev.reprise.internal.state.commissioning.Commissioning;
import dev.reprise.internal.state.image.CommissioningException;
import java.time.Duration;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** The time to plan in each job for the guard of a task with a guard-activation: twice what a warm one takes on this machine. Any thread. */
public final class GuardTime {
    private static final long WARMING_NANOS = 30_000_000;
    private static final int ROUNDS_EACH_TIMING = 64;

    /** Each unit is timed once, so that like tasks get like figures. */
    private static final Map<Unit, Long> BLOCK_NANOS = new EnumMap<>(Unit.class);

    private static @Nullable SelfTest selfTest;
    private static long selfTestNanos;

    private GuardTime() {}

    /** For a law that is not known: it may use every unit, and its known answers and recent jobs are left out. */
    public static Duration ofAnyLaw(double activation) {
        Set<Unit> units = EnumSet.allOf(Unit.class);
        units.removeIf(unit -> unit == Unit.FMA && !Fma.IN_HARDWARE);
        return withMargin(warmNanos(units, activation));
    }

    /** Commissions a task, in about this much time, to learn its law's units. It is zero with no guard-activation. */
    public static Duration of(Task<?> task, long budgetNanos) {
        if (task.guardActivation().isEmpty()) {
            return Duration.ZERO;
        }
        CommissionedLaw commission = Commissioning.of(task, task.factory(), Platform.unpinned(), budgetNanos, false);
        return withMargin(commission.knownAnswerNanos()
                + 2 * commission.runNanos()
                + warmNanos(commission.facts().units(), task.guardActivation().getAsDouble()));
    }

    /** The most that one job spends on a guard that is sized by time, on a thread with so many tasks. */
    public static long shareNanos(Duration period, Duration deadline, int tasks) {
        return GuardShare.UNTHROTTLED.ofJob(period.toNanos(), deadline.toNanos(), tasks);
    }

    private static Duration withMargin(long warmNanos) {
        return Duration.ofNanos((2 * warmNanos / 1_000 + 1) * 1_000);
    }

    private static synchronized long warmNanos(Set<Unit> units, double activation) {
        SelfTest test = selfTest();
        long passNanos = 0;
        for (Unit unit : units) {
            passNanos += BLOCK_NANOS.computeIfAbsent(unit, key -> {
                UnitTest unitTest = test.of(key).orElseThrow(GuardTime::faultyCore);
                return quickest(round -> test.passes(unitTest, round));
            });
        }
        return selfTestNanos + ScreeningPlan.passesFor(activation) * passNanos;
    }

    private static SelfTest selfTest() {
        if (selfTest == null) {
            SelfTest test = SelfTest.calibrate(new NativeUnits()).orElseThrow(GuardTime::faultyCore);
            selfTestNanos = quickest(test::passes);
            selfTest = test;
        }
        return selfTest;
    }

    /** The quickest, since the JIT and other programs only ever add to a timing. */
    private static long quickest(LongPredicate block) {
        long least = Long.MAX_VALUE;
        long began = System.nanoTime();
        long round = 0;
        for (long start = began; start - began < WARMING_NANOS; start = System.nanoTime()) {
            for (int i = 0; i < ROUNDS_EACH_TIMING; i++) {
                if (!block.test(round++)) {
                    throw faultyCore();
                }
            }
            least = Math.min(least, System.nanoTime() - start);
        }
        return Math.max(1, least / ROUNDS_EACH_TIMING);
    }

    private static CommissioningException faultyCore() {
        return new CommissioningException(
                "this core gets the self-test's arithmetic wrong, so the guard cannot be timed here");
    }
}
