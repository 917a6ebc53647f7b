package dev.reprise.models.internal.experiment;

import dev.reprise.Guard;
import dev.reprise.Placement;
import dev.reprise.Protection;
import dev.reprise.RecoveryAgent;
import dev.reprise.Retry;
import dev.reprise.Task;
import dev.reprise.Verdict;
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
import dev.reprise.injection.internal.workload.Matrix;
import dev.reprise.internal.base.text.Durations;
import dev.reprise.internal.recovery.RetryRule;
import dev.reprise.internal.runtime.settings.Retries;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Adaptive retry against fixed settings, for a law of one step, as the faults' length changes a hundredfold. In each cell one agent starts
 * from the default prior and meets all the faults, a second of other work apart. Every setting meets the same faults.
 */
public final class FaultLengthCampaign {
    private static final Duration PERIOD = Duration.ofMillis(1);
    private static final long[] MEAN_ACTIVE_NANOS = {5_000, 50_000, 500_000};
    private static final double MOST_OVER_BEST = 1.05;

    /** Enough for diagnosis to end. */
    private static final long IDLE_NANOS = 5_000_000;

    /** No retry comes first. An attempt that fails takes about 65 µs, so the periods from 0 to 300 µs make one to four. */
    private static final List<Retry> FIXED = Stream.concat(
                    Stream.of(Retry.fixedCount(0)),
                    LongStream.of(0, 150, 200, 300, 400, 1_000)
                            .mapToObj(micros -> Retry.fixedTime(Duration.ofNanos(micros * 1_000))))
            .toList();

    /** With transients alone, one core does best to retry until the deadline. In the last case, both too long and too short cost. */
    private static final List<Case> CASES = List.of(
            new Case("one core", 1, 0, Retry.adaptive()),
            new Case("two cores", 2, 0, Retry.adaptive()),
            new Case("one core with a cheap fail-safe and some permanent faults", 1, 0.2, Retry.adaptive(PERIOD)));

    record Case(String name, int cores, double permanentShare, Retry adaptive) {
        double failSafeNanos() {
            return (double) RetryRule.of(adaptive, PERIOD).limit();
        }
    }

    /** What one setting made of all the faults. */
    static final class Result {
        final Retry retry;
        double recoveryNanos;
        double costNanos;
        long failSafes;
        long wrongOutputs;

        /** The recoveries that went on after the retry period had ended. */
        long persisted;

        Result(Retry retry) {
            this.retry = retry;
        }
    }

    private FaultLengthCampaign() {}

    public static void run(Claims findings, int faults, long seed) {
        for (Case each : CASES) {
            List<List<Result>> byLength = LongStream.of(MEAN_ACTIVE_NANOS)
                    .mapToObj(mean -> Stream.concat(Stream.of(each.adaptive), FIXED.stream()).toList().parallelStream()
                            .map(retry -> measure(each, retry, mean, faults, seed))
                            .toList())
                    .toList();
            tabulate(findings, each, byLength, faults);
            judge(findings, each, byLength);
        }
    }

    private static void tabulate(Claims findings, Case each, List<List<Result>> byLength, int faults) {
        TextTable table = new TextTable(
                "faults last", "retry", "recovery", "fail-safes", "both together", "wrong outputs", "past the period");
        for (int length = 0; length < byLength.size(); length++) {
            for (Result result : byLength.get(length)) {
                table.row(
                        Durations.format((double) MEAN_ACTIVE_NANOS[length]),
                        Retries.format(result.retry),
                        micros(result.recoveryNanos),
                        result.failSafes,
                        micros(result.costNanos),
                        result.wrongOutputs,
                        result.persisted);
                findings.json
                        .withArray("cells")
                        .addObject()
                        .put("case", each.name)
                        .put("active_us", MEAN_ACTIVE_NANOS[length] / 1_000)
                        .put("retry", Retries.format(result.retry))
                        .put("recovery_us", result.recoveryNanos / 1e3)
                        .put("fail_safes", result.failSafes)
                        .put("cost_us", result.costNanos / 1e3)
                        .put("wrong_outputs", result.wrongOutputs)
                        .put("past_period", result.persisted);
            }
        }
        findings.table(
                "Mean time for each of " + Numbers.count(faults, "fault") + " on " + each.name + ". A fail-safe costs "
                        + Durations.format(each.failSafeNanos()),
                table);
    }

    private static void judge(Claims findings, Case each, List<List<Result>> byLength) {
        List<String> ratios = new ArrayList<>();
        List<String> wrong = new ArrayList<>();
        double[] overNone = byLength.stream()
                .mapToDouble(results -> results.get(0).costNanos / results.get(1).costNanos)
                .toArray();
        boolean near = true;
        boolean safe = true;
        for (List<Result> results : byLength) {
            Result adaptive = results.get(0);
            Result best = results.stream()
                    .filter(result -> result.retry.time().isPresent())
                    .min(Comparator.comparingDouble(result -> result.costNanos))
                    .orElseThrow();
            ratios.add(Numbers.format("%.3f of %s's", adaptive.costNanos / best.costNanos, Retries.format(best.retry)));
            near &= adaptive.costNanos <= MOST_OVER_BEST * best.costNanos;
            long fewest = results.stream()
                    .skip(1)
                    .mapToLong(result -> result.wrongOutputs)
                    .min()
                    .orElseThrow();
            wrong.add(adaptive.wrongOutputs + " against " + fewest);
            // Two standard errors of the difference between two counts.
            safe &= adaptive.wrongOutputs - fewest <= 2 * Math.sqrt((double) (adaptive.wrongOutputs + fewest));
        }
        findings.claim(
                "On " + each.name + ", adaptive retry costs about what the best fixed period does, at each length.",
                "not tested; our target is 1.05 of it",
                String.join(", ", ratios),
                near);
        findings.claim(
                "On " + each.name + ", it costs about what no retry does, or less.",
                "not tested; our target is 1.05 of it",
                Claims.list(3, overNone) + " of it",
                Arrays.stream(overNone).allMatch(ratio -> ratio <= MOST_OVER_BEST));
        findings.claim(
                "On " + each.name + ", it has no more wrong outputs than any fixed setting.",
                "not tested; our target is none more, beyond sampling error",
                String.join(", ", wrong),
                safe);
    }

    static Result measure(Case each, Retry retry, long meanActiveNanos, int faults, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        VirtualProcessor processor = new VirtualProcessor();
        StruckTask<Matrix> struck = new StruckTask<>(
                Task.of("matrix", Matrix::new)
                        .period(PERIOD)
                        .retry(retry)
                        .placement(Placement.SAME_CORE)
                        .guard(Guard.ON_ERROR),
                processor);
        Task<OtherWork> other = Task.of("other", OtherWork::new)
                .period(Duration.ofNanos(2 * OtherWork.NANOS))
                .protection(Protection.NONE)
                .build();
        Rig rig = new Rig(
                new RewritingLoader(OtherWork.class.getClassLoader(), processor, false),
                processor,
                each.cores,
                List.of(struck.task, other),
                agent -> agent.testPeriod(Duration.ofDays(1)));
        Result result = new Result(retry);
        try (RecoveryAgent agent = struck.start(rig, seed).agent()) {
            for (int fault = 0; fault < faults; fault++) {
                agent.clearQuarantine(0);
                agent.run(other);
                long usual = struck.run().nanos();
                long passing = Exponential.phaseNanos(random, meanActiveNanos);
                // A permanent fault lasts until the operator mends the core, after its diagnosis.
                long active = random.nextDouble() < each.permanentShare ? 2 * IDLE_NANOS : passing;
                BitDefect defect = new BitDefect(Effect.FLIPPED, random.nextInt(Long.SIZE), 0.5, random.nextLong());
                long start = processor.now() + (long) (random.nextDouble() * (double) usual);
                processor.strike(
                        new Strike(0, FaultUnit.INT_MULTIPLY, defect, start, () -> active, () -> Strike.FOR_EVER));
                StruckTask.Job job = struck.run();
                // A job that fails safe at once ends sooner than usual.
                result.recoveryNanos += (double) Math.max(0, job.nanos() - usual) / faults;
                result.failSafes += job.verdict() == Verdict.FAIL_SAFE ? 1 : 0;
                result.wrongOutputs += job.wrong() ? 1 : 0;
                result.persisted += job.story().contains("on into the slack") ? 1 : 0;
                agent.idle(processor.now() + IDLE_NANOS);
                processor.pauseUntil(start + active);
            }
        }
        result.costNanos = result.recoveryNanos + each.failSafeNanos() * (double) result.failSafes / faults;
        return result;
    }

    private static String micros(double nanos) {
        return Numbers.format("%,.1f µs", nanos / 1e3);
    }
}
