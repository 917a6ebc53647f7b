package dev.reprise.internal.runtime;

import dev.reprise.ControlLaw;
import dev.reprise.Guard;
import dev.reprise.Placement;
import dev.reprise.Platform;
import dev.reprise.Protection;
import dev.reprise.Task;
import dev.reprise.internal.cores.GuestPlatform;
import dev.reprise.internal.job.Deployment;
import dev.reprise.internal.recovery.pool.CorePool;
import dev.reprise.internal.selftest.ScreeningPlan;
import dev.reprise.internal.selftest.SelfTest;
import dev.reprise.internal.selftest.units.NativeUnits;
import dev.reprise.internal.selftest.units.Unit;
import dev.reprise.internal.selftest.units.Units;
import dev.reprise.internal.state.commissioning.CommissionedLaw;
import dev.reprise.internal.state.commissioning.Commissioning;
import dev.reprise.internal.state.graph.SharedConstant;
import dev.reprise.internal.state.graph.SharedData;
import dev.reprise.internal.state.graph.SharedField;
import dev.reprise.internal.state.image.CommissioningException;
import dev.reprise.internal.state.replica.Refusals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What start-up prepares and measures.
 *
 * @param selfTestNanos how long one block took
 * @param moveNanos how long a move between cores took
 * @param commissions one for each task, in order
 * @param failedCores the places in the pool of the cores that failed the self-test, one bit each
 */
public record Preparation(
        SelfTest selfTest, long selfTestNanos, long moveNanos, List<CommissionedLaw> commissions, int failedCores) {
    static final Units NATIVE_UNITS = new NativeUnits();

    /** All the tasks share this, but each gets a few milliseconds. */
    private static final long COMMISSIONING_NANOS = 200_000_000;

    private static final long LEAST_NANOS_EACH = 3_000_000;
    private static final int BLOCKS_AT_START = 9;
    private static final int MOVES = 7;

    /** The answers are the same for every agent in the JVM. */
    private static final AtomicReference<@Nullable SelfTest> NATIVE_TEST = new AtomicReference<>();

    static Preparation prepare(
            AgentBuilder settings,
            CorePool pool,
            Units units,
            Function<Task<?>, Supplier<? extends ControlLaw>> replicas) {
        settings.checkTogether();
        Platform platform = settings.machine().platform();
        try {
            SelfTest selfTest = calibrate(platform, pool, units);
            long[] blockNanos = new long[BLOCKS_AT_START];
            List<Integer> sound = new ArrayList<>();
            int failed = 0;
            for (int i = 0; i < pool.size() && sound.size() < 2; i++) {
                if (pool.core(i).usable() && platform.moveTo(pool.core(i).cpu)) {
                    boolean passed = passes(selfTest, platform, blockNanos);
                    if (platform.isOn(pool.core(i).cpu)) {
                        failed |= passed ? 0 : 1 << i;
                        sound.addAll(passed ? List.of(pool.core(i).cpu) : List.of());
                    }
                }
            }
            int[] others = sound.stream().skip(1).mapToInt(core -> core).toArray();
            long budget = Math.max(COMMISSIONING_NANOS / settings.tasks.size(), LEAST_NANOS_EACH);
            List<CommissionedLaw> commissions = new ArrayList<>();
            long epochMillis = settings.date.millis();
            for (Task<?> task : settings.tasks) {
                sound.stream().limit(1).forEach(platform::moveTo);
                if (platform instanceof GuestPlatform) {
                    // A law's classes may start threads, or size a pool by the processors, as they are loaded.
                    platform.release();
                }
                boolean mayBeParallel = Placements.mayChooseParallel(task, settings.machine());
                CommissionedLaw commission = Commissioning.of(
                        task, replicas.apply(task), platform, budget, mayBeParallel, epochMillis, others);
                boolean screens = task.guardActivation().isPresent()
                        || (task.protection() != Protection.NONE
                                && (task.guard() == Guard.AUTO || task.placement() != Placement.SAME_CORE));
                commissions.add(
                        screens
                                ? commission.with(
                                        plan(selfTest, commission.facts().units(), platform, pool))
                                : commission);
            }
            requireNoStaticBetween(settings.tasks, commissions);
            // The quickest, since these few ran before the JIT had finished.
            long selfTestNanos = Arrays.stream(blockNanos).min().orElse(0);
            return new Preparation(selfTest, selfTestNanos, moveNanos(platform, sound), commissions, failed);
        } finally {
            platform.release(Thread.currentThread());
        }
    }

    /** Where each of some settings' tasks runs. They must have the laws that were commissioned, in order. */
    List<Deployment> deployments(AgentBuilder settings) {
        return IntStream.range(0, commissions.size())
                .mapToObj(task -> Placements.of(settings.tasks.get(task), commissions.get(task), settings, moveNanos))
                .toList();
    }

    /** The guard's runs and failed jobs write such a field too, so the reader would get values that were never verified. */
    private static void requireNoStaticBetween(List<Task<?>> tasks, List<CommissionedLaw> commissions) {
        for (int reader = 0; reader < tasks.size(); reader++) {
            SharedData shared = commissions.get(reader).shared();
            for (SharedField field : Stream.concat(
                            shared.tunables.fields().stream(),
                            shared.constants().stream().map(SharedConstant::field))
                    .toList()) {
                for (int writer = 0; writer < tasks.size(); writer++) {
                    if (commissions.get(writer).facts().written().contains(field.key())) {
                        throw Refusals.staticBetween(
                                tasks.get(reader).name(),
                                field.name(),
                                tasks.get(writer).name());
                    }
                }
            }
        }
    }

    private static SelfTest calibrate(Platform platform, CorePool pool, Units units) {
        SelfTest test = units.equals(NATIVE_UNITS) ? NATIVE_TEST.get() : null;
        for (int i = 0; i < pool.size() && test == null; i++) {
            platform.moveTo(pool.core(i).cpu);
            test = SelfTest.calibrate(units).orElse(null);
        }
        if (test == null) {
            throw noSoundCore();
        }
        if (units.equals(NATIVE_UNITS)) {
            NATIVE_TEST.set(test);
        }
        return test.copy();
    }

    private static ScreeningPlan plan(SelfTest selfTest, Set<Unit> units, Platform platform, CorePool pool) {
        Optional<ScreeningPlan> plan = ScreeningPlan.of(selfTest, units, platform::nanoTime);
        for (int i = 0; i < pool.size() && plan.isEmpty(); i++) {
            platform.moveTo(pool.core(i).cpu);
            plan = ScreeningPlan.of(selfTest, units, platform::nanoTime);
        }
        return plan.orElseThrow(Preparation::noSoundCore);
    }

    private static CommissioningException noSoundCore() {
        return new CommissioningException(
                "no core gets the self-test's arithmetic right, so no result here can be trusted");
    }

    private static boolean passes(SelfTest test, Platform platform, long[] nanos) {
        boolean passed = true;
        for (int block = 0; block < nanos.length; block++) {
            long start = platform.nanoTime();
            passed &= test.passes(block);
            nanos[block] = platform.nanoTime() - start;
        }
        return passed;
    }

    /** The quickest move, since the JIT keeps the other core busy at start-up. The estimate climbs if need be. */
    private static long moveNanos(Platform platform, List<Integer> cores) {
        long quickest = cores.size() < 2 ? 0 : Long.MAX_VALUE;
        for (int i = 0; i < MOVES && cores.size() == 2; i++) {
            platform.moveTo(cores.get(0));
            long start = platform.nanoTime();
            platform.moveTo(cores.get(1));
            quickest = Math.min(quickest, platform.nanoTime() - start);
        }
        return quickest;
    }
}
