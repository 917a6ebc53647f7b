package dev.reprise.models.internal.experiment;

import dev.reprise.FaultProfile;
import dev.reprise.Guard;
import dev.reprise.Placement;
import dev.reprise.RecoveryAgent;
import dev.reprise.Retry;
import dev.reprise.Task;
import dev.reprise.injection.internal.processor.BitDefect;
import dev.reprise.injection.internal.processor.Effect;
import dev.reprise.injection.internal.processor.Exponential;
import dev.reprise.injection.internal.processor.FaultUnit;
import dev.reprise.injection.internal.processor.Strike;
import dev.reprise.injection.internal.processor.VirtualProcessor;
import dev.reprise.injection.internal.rewrite.RewritingLoader;
import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.injection.internal.text.TextTable;
import dev.reprise.injection.internal.trial.Rig;
import dev.reprise.internal.base.text.Durations;
import dev.reprise.internal.host.Host;
import dev.reprise.internal.runtime.settings.Retries;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * What adaptive retry is worth in the whole agent, on two simulated cores. Transient faults strike jobs of 40 steps; half-way
 * through, they change from short to long. Every policy meets the same faults.
 */
public final class AdaptiveRetryCampaign {
    private static final long PERIOD_NANOS = 6_000_000;
    private static final long JOB_NANOS = 2 * CheckedSteps.STEPS * CheckedSteps.STEP_NANOS;
    private static final long[] MEAN_ACTIVE_NANOS = {200_000, 3_000_000};

    /** Enough for diagnosis to end before the next fault. */
    private static final int JOBS_EACH_FAULT = 8;

    private static final FaultProfile PRIOR = new FaultProfile(
            Duration.ofSeconds(100),
            Duration.ofMillis(10),
            Duration.ofSeconds(100),
            Duration.ofNanos(20_000),
            Duration.ofNanos(50_000),
            Duration.ofNanos(200_000));

    /** By half: the mean time that recovery added to a struck job. */
    private record Result(Retry retry, double[] recoveryNanos, long failSafes, long switches) {
        double mean() {
            return (recoveryNanos[0] + recoveryNanos[1]) / 2;
        }
    }

    private AdaptiveRetryCampaign() {}

    /** With a spare that is idle, and with one that is busy, as a move to it takes on Linux without real-time priority. */
    public static void run(Claims findings, int faults, long seed) {
        compare(findings, faults, seed, VirtualProcessor.MOVE_NANOS);
        compare(findings, faults, seed, 1_000_000);
    }

    private static void compare(Claims findings, int faults, long seed, long moveNanos) {
        String move = "a move takes " + Durations.format((double) moveNanos);
        List<Result> results = Stream.concat(
                        Stream.of(Retry.adaptive(), Retry.fixedCount(0), Retry.fixedCount(3)),
                        LongStream.of(100, 200, 400, 800, 1_600, 3_200)
                                .mapToObj(micros -> Retry.fixedTime(Duration.ofNanos(micros * 1_000))))
                .parallel()
                .map(retry -> measure(retry, faults, seed, moveNanos))
                .toList();
        TextTable table = new TextTable("retry", "short faults", "long faults", "all", "fail-safes", "core switches");
        for (Result result : results) {
            table.row(
                    Retries.format(result.retry),
                    micros(result.recoveryNanos[0]),
                    micros(result.recoveryNanos[1]),
                    micros(result.mean()),
                    result.failSafes,
                    result.switches);
            findings.json
                    .withArray("policies")
                    .addObject()
                    .put("move_us", moveNanos / 1_000)
                    .put("retry", Retries.format(result.retry))
                    .put("recovery_us", result.mean() / 1e3)
                    .put("fail_safes", result.failSafes)
                    .put("core_switches", result.switches);
        }
        findings.table(
                "Mean recovery time, from " + Numbers.count(faults, "fault")
                        + " whose mean length changes from 200 µs to 3 ms; " + move,
                table);
        Result adaptive = results.get(0);
        Result bestFixed = results.stream()
                .skip(3)
                .min(Comparator.comparingDouble(Result::mean))
                .orElseThrow();
        for (Result other : List.of(results.get(1), results.get(2), bestFixed)) {
            findings.claim(
                    "Where " + move + ", adaptive retry recovers sooner than "
                            + (other.equals(bestFixed) ? "the best fixed period, " : "") + Retries.format(other.retry)
                            + '.',
                    "lowest, in the paper's simulation",
                    micros(adaptive.mean()) + " against " + micros(other.mean()),
                    adaptive.mean() < other.mean());
        }
    }

    private static Result measure(Retry retry, int faults, long seed, long moveNanos) {
        SplittableRandom random = new SplittableRandom(seed);
        long[] verdictAt = {0};
        long[] switches = {0};
        VirtualProcessor processor = new VirtualProcessor(moveNanos);
        Task<CheckedSteps> task = Task.of("steps", CheckedSteps::new)
                .period(Duration.ofNanos(PERIOD_NANOS))
                .retry(retry)
                .placement(Placement.SAME_CORE)
                .guard(Guard.ON_ERROR)
                .sense(law -> law.factor = random.nextInt(2, 1_000))
                .actuate(law -> verdictAt[0] = processor.now())
                .failSafe((law, failure) -> verdictAt[0] = processor.now())
                .build();
        Rig rig = new Rig(
                new RewritingLoader(CheckedSteps.class.getClassLoader(), processor, false),
                processor,
                2,
                List.of(task),
                agent -> agent.prior(PRIOR, 1)
                        .halfLife(Duration.ofMillis(300))
                        .diagnosisTime(Duration.ofMillis(10))
                        .testPeriod(Duration.ofDays(1)));
        double[] recovery = new double[2];
        Host host = rig.newAgent(more -> more.onIncident(
                incident -> switches[0] += incident.description().contains("restarted on") ? 1 : 0));
        try (RecoveryAgent agent = host.agent()) {
            long usual = JOB_NANOS;
            for (long job = 0; job < (long) faults * JOBS_EACH_FAULT; job++) {
                long release = job * PERIOD_NANOS;
                int half = (int) (2 * (job / JOBS_EACH_FAULT) / faults);
                boolean struck = job % JOBS_EACH_FAULT == 1;
                if (struck) {
                    long active = Exponential.phaseNanos(random, MEAN_ACTIVE_NANOS[half]);
                    BitDefect defect = new BitDefect(Effect.FLIPPED, random.nextInt(Long.SIZE), 1, 0);
                    agent.clearQuarantine(0);
                    processor.strike(new Strike(
                            0,
                            FaultUnit.INT_MULTIPLY,
                            defect,
                            release + random.nextLong(JOB_NANOS),
                            () -> active,
                            () -> Strike.FOR_EVER));
                }
                processor.pauseUntil(release);
                agent.run(task, release + PERIOD_NANOS);
                usual = job == 0 ? verdictAt[0] : usual;
                recovery[half] += (double) (verdictAt[0] - release - usual) * 2 / faults;
                // As under the executive, the tests that follow an error get the rest of the period.
                agent.idle(release + PERIOD_NANOS);
                host.poll();
            }
            return new Result(retry, recovery, agent.health().task("steps").failSafes(), switches[0]);
        }
    }

    private static String micros(double nanos) {
        return Numbers.format("%.0f µs", nanos / 1e3);
    }
}
