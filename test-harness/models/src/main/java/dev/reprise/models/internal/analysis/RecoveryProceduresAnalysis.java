package dev.reprise.models.internal.analysis;

import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.internal.base.text.Names;
import dev.reprise.internal.recovery.policy.Rate;
import dev.reprise.models.internal.theory.Procedure;
import dev.reprise.models.internal.theory.RecoveryProcedures;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Koren, Koren and Su's choice of retries, checkpoint interval and rollbacks. An instruction is a step of a job. */
public final class RecoveryProceduresAnalysis implements Analysis {
    private static final int MOST_RETRIES = 1_000;
    private static final int MOST_CLASSES = 100;

    @Override
    public String name() {
        return "recovery-procedures";
    }

    @Override
    public String description() {
        return "The best retries, checkpoint interval and rollbacks (Koren, Koren and Su).";
    }

    @Override
    public Map<String, String> inputs() {
        return Analysis.pairs("""
                procedure one-rollback  retries 10  checkpoint-interval 1e9  frequencies 0.5;0.3;0.2  execution-times 1;2;4
                fault-rates 1e-11;2e-11;3e-11  fault-clearing-rates 0.1  unretryable-fractions 0.1;0.3;0.2
                prompt-detection-fractions 0.99  permanent-fraction 0.4  retry-setup-time 10  rollback-setup-time 2.5e7
                repair-time 1e9  checkpoint-time 3e7  program-length 5e9""");
    }

    @Override
    public Map<String, Double> evaluate(Case in) {
        RecoveryProcedures model = model(in);
        Procedure procedure = in.get("procedure").choice(Procedure.class);
        int retries = (int) in.get("retries").whole(0, MOST_RETRIES);
        RecoveryProcedures.Result result = model.evaluate(
                procedure, retries, (double) in.get("checkpoint-interval").whole(1, Long.MAX_VALUE));
        RecoveryProcedures.Optimum best = model.optimum(procedure);
        Map<String, Double> results = new LinkedHashMap<>();
        results.put("retry-success-probability", result.retrySuccess());
        results.put("first-rollback-probability", result.firstRollback());
        results.put("second-rollback-probability", result.secondRollback());
        results.put("program-failure-probability", result.programFailure());
        results.put("time-per-instruction", model.meanTime() * (1 + result.overhead()));
        results.put("overhead", result.overhead());
        results.put("approximate-checkpoint-interval", model.approximateInterval(retries));
        results.put("optimal-retries", (double) best.retries());
        results.put("optimal-checkpoint-interval", (double) best.interval());
        results.put("optimal-overhead", best.overhead());
        return results;
    }

    @Override
    public List<String> advice(Case in) {
        RecoveryProcedures.Optimum best = model(in).optimum();
        if (Double.isInfinite(best.overhead())) {
            return List.of("# No procedure finishes this program: it fails too often for its length.");
        }
        return List.of(
                "# The best procedure is " + Names.of(best.procedure()) + ", with an overhead of "
                        + Numbers.figures(best.overhead(), 4) + '.',
                "tasks:",
                "  your-task:",
                "    retry: " + best.retries() + " attempts",
                "    checkpoint-interval: " + Math.min(best.interval(), Integer.MAX_VALUE),
                "    rollbacks-to-last: " + best.procedure().toLast,
                "    rollbacks-to-earlier: " + best.procedure().toEarlier);
    }

    @Override
    public Map<String, Double> learned(double[] rates) {
        double passing = Rate.TRANSIENT.of(rates) + Rate.INTERMITTENT.of(rates);
        double meanActive = (Rate.TRANSIENT.of(rates) / Rate.TRANSIENT_ACTIVE.of(rates)
                        + Rate.INTERMITTENT.of(rates) / Rate.INTERMITTENT_ACTIVE.of(rates))
                / passing;
        double all = Rate.ofAnyFault(rates);
        return Map.of(
                "fault-rates",
                all,
                "fault-clearing-rates",
                1 / meanActive,
                "permanent-fraction",
                Rate.PERMANENT.of(rates) / all);
    }

    private static RecoveryProcedures model(Case in) {
        double[] frequencies = in.list("frequencies", 0, Case.Range.SHARE, false);
        if (frequencies.length > MOST_CLASSES) {
            throw in.get("frequencies").refusal("has more than " + MOST_CLASSES + " entries");
        }
        in.requireSumOfOne("the frequencies", frequencies);
        double[] times = in.list("execution-times", frequencies.length, Case.Range.POSITIVE, true);
        double[] faultRates = in.list("fault-rates", frequencies.length, Case.Range.POSITIVE, false);
        double[] clearingRates = in.list("fault-clearing-rates", frequencies.length, Case.Range.POSITIVE, false);
        double[] unretryable = in.list("unretryable-fractions", frequencies.length, Case.Range.SHARE, false);
        double[] prompt = in.list("prompt-detection-fractions", frequencies.length, Case.Range.SHARE, false);
        if (IntStream.range(0, frequencies.length).allMatch(i -> frequencies[i] * prompt[i] == 0)) {
            throw in.get("prompt-detection-fractions").refusal("must not all be 0");
        }
        return new RecoveryProcedures(
                IntStream.range(0, frequencies.length)
                        .mapToObj(i -> new RecoveryProcedures.InstructionClass(
                                frequencies[i], times[i], faultRates[i], clearingRates[i], unretryable[i], prompt[i]))
                        .toList(),
                in.number("permanent-fraction", Case.Range.SHARE),
                in.time("retry-setup-time", Case.Range.NOT_NEGATIVE),
                in.time("rollback-setup-time", Case.Range.NOT_NEGATIVE),
                in.time("repair-time", Case.Range.NOT_NEGATIVE),
                in.time("checkpoint-time", Case.Range.NOT_NEGATIVE),
                (double) in.get("program-length").whole(1, Long.MAX_VALUE));
    }
}
