package dev.reprise.models.internal.experiment;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.Guard;
import dev.reprise.Placement;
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
import dev.reprise.injection.internal.workload.Thermal;
import dev.reprise.internal.base.text.Names;
import dev.reprise.models.internal.theory.Procedure;
import dev.reprise.models.internal.theory.RecoveryProcedures;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Koren, Koren and Su's procedures in the running agent, beside what their model predicts from the same inputs. Nothing is fitted. The
 * agent has one core and no guard, so that its fail-safe is their program failure.
 */
public final class RollbackCampaign {
    private static final int RETRIES = 3;
    private static final double PERMANENT_SHARE = 0.1;
    private static final double MEAN_ACTIVE_STEPS = 4;
    private static final double MOST_POINTS_OFF = 5;
    private static final double MOST_TIME_OFF = 0.1;

    /** Faults in a step. The model is for rare ones, and a trial has just one. */
    private static final double RARE = 1e-9;

    /** Of {@link Shares#ends}. */
    private static final List<String> ENDS = List.of("retry", "first_rollback", "second_rollback", "failure");

    /** @param replica whose run the fault begins in */
    record Setting(Procedure procedure, int interval, int replica) {}

    /**
     * Of the faults that caused an error: the share that each rung ended, and the mean time lost. That time means nothing for a fault in
     * the first replica, which may cut the second's run short.
     */
    record Shares(double[] ends, double lostSteps) {}

    private record Compared(Setting setting, Shares agent, Shares model) {
        double pointsOff() {
            return IntStream.range(0, ENDS.size())
                    .mapToDouble(end -> 100 * Math.abs(agent.ends[end] - model.ends[end]))
                    .max()
                    .orElseThrow();
        }
    }

    private RollbackCampaign() {}

    public static void run(Claims findings, int faults, long seed) {
        List<Setting> settings = new ArrayList<>();
        for (int interval : new int[] {4, 8, 16}) {
            Arrays.stream(Procedure.values()).forEach(procedure -> settings.add(new Setting(procedure, interval, 1)));
        }
        settings.add(new Setting(Procedure.TWO_ROLLBACKS, 8, 0));
        List<Compared> all = settings.parallelStream()
                .map(setting -> new Compared(setting, measure(setting, faults, seed), predict(setting)))
                .toList();
        tabulate(findings, all, faults);
        List<Compared> second = all.subList(0, all.size() - 1);
        double worst = second.stream().mapToDouble(Compared::pointsOff).max().orElseThrow();
        String target = Numbers.format("not tested; our target is %.0f points", MOST_POINTS_OFF);
        findings.claim(
                "The model predicts which rung ends a recovery, where that begins as soon as the error is seen.",
                target,
                Numbers.format("at most %.1f points off", worst),
                worst <= MOST_POINTS_OFF);
        double first = all.get(all.size() - 1).pointsOff();
        findings.claim(
                "The same for a fault in the first replica, whose recovery waits for the second's run.",
                target,
                Numbers.format("%.1f points off", first),
                first <= MOST_POINTS_OFF);
        double[] ratios = second.stream()
                .mapToDouble(each -> each.model.lostSteps / each.agent.lostSteps)
                .sorted()
                .toArray();
        findings.claim(
                "The model predicts the time that a fault costs.",
                Numbers.format("not tested; our target is %.0f%%", 100 * MOST_TIME_OFF),
                Numbers.format("it gives %.2f to %.2f times the agent's", ratios[0], ratios[ratios.length - 1]),
                ratios[0] >= 1 - MOST_TIME_OFF && ratios[ratios.length - 1] <= 1 + MOST_TIME_OFF);
    }

    private static void tabulate(Claims findings, List<Compared> all, int faults) {
        TextTable table = new TextTable(
                "procedure", "interval", "replica", "retry", "first rollback", "second", "failure", "steps lost");
        for (Compared each : all) {
            String procedure = Names.of(each.setting.procedure);
            List<Object> row = new ArrayList<>(List.of(procedure, each.setting.interval, each.setting.replica + 1));
            for (int end = 0; end < ENDS.size(); end++) {
                row.add(Claims.percent(each.agent.ends[end]) + " (" + Claims.percent(each.model.ends[end]) + ')');
            }
            row.add(
                    each.setting.replica == 0
                            ? ""
                            : Numbers.format("%.1f (%.1f)", each.agent.lostSteps, each.model.lostSteps));
            table.row(row);
            ObjectNode json = findings.json
                    .withArray("procedures")
                    .addObject()
                    .put("procedure", procedure)
                    .put("checkpoint_interval", each.setting.interval)
                    .put("replica", each.setting.replica + 1);
            write(json.putObject("agent"), each.agent, each.setting);
            write(json.putObject("model"), each.model, each.setting);
        }
        findings.table(
                "What ended each recovery, in %, from " + Numbers.count(faults, "fault")
                        + " in each row; the model's prediction is in brackets",
                table);
    }

    private static void write(ObjectNode json, Shares shares, Setting setting) {
        IntStream.range(0, ENDS.size()).forEach(end -> json.put(ENDS.get(end), shares.ends[end]));
        if (setting.replica == 1) {
            json.put("lost_steps", shares.lostSteps);
        }
    }

    /** The unit of time is a step. Saving and loading take none on the simulated processor. */
    static Shares predict(Setting setting) {
        RecoveryProcedures.InstructionClass step =
                new RecoveryProcedures.InstructionClass(1, 1, RARE, 1 / MEAN_ACTIVE_STEPS, 0, Thermal.CHECKED);
        RecoveryProcedures.Result result = new RecoveryProcedures(List.of(step), PERMANENT_SHARE, 0, 0, 0, 0, 1)
                .evaluate(setting.procedure, RETRIES, setting.interval);
        double[] ends = {result.retrySuccess(), result.firstRollback(), result.secondRollback(), result.programFailure()
        };
        // The program is one step long, so each failure has added one step to the overhead.
        return new Shares(
                Arrays.stream(ends).map(chance -> chance / RARE).toArray(),
                (result.overhead() - result.programFailure()) / RARE);
    }

    static Shares measure(Setting setting, int faults, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        VirtualProcessor processor = new VirtualProcessor();
        StruckTask<Thermal> struck = new StruckTask<>(
                Task.of("thermal", Thermal::new)
                        .period(Duration.ofMillis(1))
                        .placement(Placement.SAME_CORE)
                        .guard(Guard.NEVER)
                        .retry(Retry.fixedCount(RETRIES))
                        .checkpointInterval(setting.interval)
                        .rollbacksToLast(setting.procedure.toLast)
                        .rollbacksToEarlier(setting.procedure.toEarlier),
                processor);
        Rig rig = new Rig(
                new RewritingLoader(Thermal.class.getClassLoader(), processor, false),
                processor,
                1,
                List.of(struck.task),
                agent -> {});
        double[] ends = new double[ENDS.size()];
        double lost = 0;
        for (int fault = 0; fault < faults; fault++) {
            // The same job twice: first with no fault, for its length.
            long inputs = random.nextLong();
            long usual;
            try (RecoveryAgent agent = struck.start(rig, inputs).agent()) {
                agent.idle(0);
                usual = struck.run().nanos();
            }
            double step = (double) usual / (2 * Thermal.STEPS);
            // The model's program has no ends, so the fault begins in the middle half of a run.
            long after = (long) ((setting.replica + random.nextDouble(0.25, 0.75)) * (double) usual / 2);
            long passing = Exponential.phaseNanos(random, (long) (MEAN_ACTIVE_STEPS * step));
            long active = random.nextDouble() < PERMANENT_SHARE ? Strike.FOR_EVER : passing;
            // A stuck bit errs one way only, so its errors never cancel in the sum that is checked.
            BitDefect defect = new BitDefect(Effect.STUCK_AT_1, random.nextInt(30, 44), 1, 0);
            try (RecoveryAgent agent = struck.start(rig, inputs).agent()) {
                agent.idle(0);
                long start = processor.now() + after;
                processor.strike(
                        new Strike(0, FaultUnit.FLOAT_MULTIPLY, defect, start, () -> active, () -> Strike.FOR_EVER));
                StruckTask.Job job = struck.run();
                if (job.verdict() != Verdict.DELIVERED) {
                    ends[end(job)]++;
                    // A job that fails never runs the steps after the fault.
                    long useful = job.verdict() == Verdict.FAIL_SAFE ? after : usual;
                    lost += (double) (job.nanos() - useful) / step;
                }
            }
        }
        double errors = Arrays.stream(ends).sum();
        return new Shares(Arrays.stream(ends).map(count -> count / errors).toArray(), lost / errors);
    }

    private static int end(StruckTask.Job job) {
        if (job.verdict() == Verdict.FAIL_SAFE) {
            return 3;
        } else if (job.story().contains("rolled back once")) {
            return 1;
        }
        return job.story().contains("rolled back") ? 2 : 0;
    }
}
