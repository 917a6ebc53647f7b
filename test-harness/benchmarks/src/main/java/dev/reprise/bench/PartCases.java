package dev.reprise.bench;

import static java.util.Objects.requireNonNull;

import dev.reprise.FaultProfile;
import dev.reprise.Platform;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.injection.internal.workload.Brake;
import dev.reprise.internal.base.hash.SealedRow;
import dev.reprise.internal.recovery.policy.ExpectedLoss;
import dev.reprise.internal.recovery.policy.Prior;
import dev.reprise.internal.recovery.policy.Rate;
import dev.reprise.internal.recovery.pool.Core;
import dev.reprise.internal.recovery.pool.CorePool;
import dev.reprise.internal.runtime.Assembly;
import dev.reprise.internal.runtime.Preparation;
import dev.reprise.internal.selftest.SelfTest;
import dev.reprise.internal.selftest.units.NativeUnits;
import dev.reprise.internal.state.commissioning.Commissioning;
import dev.reprise.internal.state.commissioning.KnownAnswers;
import dev.reprise.internal.state.replica.Mapping;
import dev.reprise.internal.state.replica.ReplicaSet;
import dev.reprise.internal.state.replica.SealedInputs;
import java.lang.invoke.VarHandle;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** The cases that are less than a job. */
final class PartCases {
    /** The default prior; a rig with long transients; and the means of Lin and Shin's figures, in microseconds. */
    private static final List<FaultProfile> PROFILES = List.of(
            FaultProfile.DEFAULT,
            FaultProfile.DEFAULT.withTransientInterval(Duration.ofMillis(10)).withTransientActive(micros(200)),
            new FaultProfile(micros(2_500), micros(500), micros(3_500), micros(2), micros(3), micros(4)));

    /** The work left, that of a restart, the setup and one attempt, in nanoseconds. In each, a retry pays. */
    private static final double[][] JOBS = {
        {1_000, 2_000, 28_000, 1_000}, {9_000, 2_000, 28_000, 4_000}, {16_000, 20_000, 1e6, 3_000}, {1e5, 8e5, 3e4, 1e4}
    };

    private PartCases() {}

    static Runnable copyAndCompare(int size, Scene scene) {
        double[] values = new Random(1).doubles(size).toArray();
        double[] copy = new double[size];
        return () -> {
            values[0]++;
            System.arraycopy(values, 0, copy, 0, size);
            scene.sink = Arrays.mismatch(values, copy);
        };
    }

    /** What the ladder's first rung does, for each profile with each job in turn. */
    static Runnable classify(ExpectedLoss loss, Scene scene) {
        List<CorePool> pools = PROFILES.stream()
                .map(profile -> new CorePool(new int[] {0, 1}, Prior.of(profile, 1e9, Duration.ofHours(1), 4), 1))
                .toList();
        pools.forEach(pool -> pool.core(0).classifier.outlasted(1, 0, 20_000));
        double[] rates = new double[Rate.COUNT];
        int[] turn = {0};
        return () -> {
            turn[0] = (turn[0] + 1) % (pools.size() * JOBS.length);
            CorePool pool = pools.get(turn[0] / JOBS.length);
            double[] job = JOBS[turn[0] % JOBS.length];
            Core core = pool.core(0);
            core.busyNanos += 1_000;
            pool.estimate(core, rates);
            scene.sink = core.classifier.repeated(rates, (double) core.busyNanos, 1)
                    + loss.given(rates, job[0], job[1], job[2]).bestPeriod(job[3]);
        };
    }

    static Runnable guard(Scene scene) {
        Task<Brake> task =
                Task.of("brake", Brake::new).period(Duration.ofMillis(1)).build();
        Preparation preparation =
                new Assembly(RecoveryAgent.builder().task(task)).commission(new NativeUnits(), Task::factory);
        KnownAnswers knownAnswers = preparation.commissions().get(0).knownAnswers();
        long[] round = {0};
        return () -> scene.sink = preparation.selfTest().passes(++round[0]) && knownAnswers.passes(round[0]) ? 1 : 0;
    }

    /** One block of the self-test, the same one every time, once or twice over. */
    static Runnable selfTest(int times, Scene scene) {
        SelfTest test = SelfTest.calibrate(new NativeUnits()).orElseThrow();
        return times == 1
                ? () -> scene.sink = test.passes(0) ? 1 : 0
                : () -> scene.sink = (test.passes(0) ? 1 : 0) + (test.passes(0) ? 1 : 0);
    }

    private static Duration micros(long micros) {
        return Duration.ofNanos(1_000 * micros);
    }

    /** All that a job without a fault spends on seals: for its inputs, its two results and its outputs. */
    static Runnable seals() {
        Task<Work> task =
                Task.of("work", () -> new Work(1)).period(Duration.ofSeconds(1)).build();
        Mapping mapping = Commissioning.of(task, task.factory(), Platform.unpinned(), 0, false)
                .mapping();
        ReplicaSet replicas = new ReplicaSet(mapping, task.factory(), task, false);
        SealedInputs inputs = new SealedInputs(mapping, replicas.repairs);
        SealedRow outputs = new SealedRow(2 + mapping.outputs().words());
        return () -> {
            inputs.seal();
            for (int lane = 0; lane < 2; lane++) {
                VarHandle.acquireFence();
                requireNonNull(inputs.of(lane));
                replicas.slot(lane).image().applySeal();
            }
            outputs.open(2 + mapping.outputs().words());
            outputs.seal();
            if (!outputs.isIntact()) {
                throw new IllegalStateException();
            }
        };
    }
}
