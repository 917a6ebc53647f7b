package dev.reprise.models.internal.analysis;

import dev.reprise.internal.recovery.policy.ExpectedLoss;
import dev.reprise.internal.recovery.policy.Rate;
import dev.reprise.internal.recovery.policy.RecurrenceLoss;
import dev.reprise.internal.recovery.policy.UnknownFaultLoss;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Lin and Shin's retry period, by the agent's own code. */
public final class RetryPolicyAnalysis implements Analysis {
    private static final List<String> MEANS =
            Stream.of(Rate.values()).map(Rate::key).toList();

    private enum Detected {
        UNCLASSIFIED,
        INTERMITTENT
    }

    @Override
    public String name() {
        return "retry-policy";
    }

    @Override
    public String description() {
        return "The retry period with the least expected loss (Lin and Shin).";
    }

    @Override
    public Map<String, String> inputs() {
        return Analysis.pairs("""
                fault unclassified  permanent-interval 2500  transient-interval 500  intermittent-interval 3500
                transient-active 2  intermittent-active 3  intermittent-benign 4  remaining 100  restart 200  setup 40""");
    }

    @Override
    public Map<String, Double> evaluate(Case in) {
        double[] rates = MEANS.stream()
                .mapToDouble(name -> 1 / in.time(name, Case.Range.POSITIVE))
                .toArray();
        double remaining = in.time("remaining", Case.Range.NOT_NEGATIVE);
        double restart = in.time("restart", Case.Range.NOT_NEGATIVE);
        double setup = in.time("setup", Case.Range.NOT_NEGATIVE);
        RecurrenceLoss recurrence = new RecurrenceLoss();
        recurrence.given(rates, remaining, restart, setup);
        boolean recurs = in.get("fault").choice(Detected.class) == Detected.INTERMITTENT;
        ExpectedLoss loss = recurs ? recurrence : new UnknownFaultLoss().given(rates, remaining, restart, setup);
        Map<String, Double> results = new LinkedHashMap<>();
        results.put("retry-period", loss.bestPeriod());
        results.put("loss", loss.at(loss.bestPeriod()));
        results.put("threshold", recurrence.threshold());
        return results;
    }

    @Override
    public List<String> advice(Case in) {
        List<String> lines = new ArrayList<>(
                List.of("setup-time: " + in.duration(in.time("setup", Case.Range.NOT_NEGATIVE)), "prior:"));
        MEANS.forEach(name -> lines.add("  " + name + ": " + in.duration(in.time(name, Case.Range.POSITIVE))));
        double period = evaluate(in).getOrDefault("retry-period", 0.0);
        lines.addAll(List.of(
                "tasks:",
                "  your-task:",
                "    retry: adaptive  # or, fixed for this case: "
                        + (period == 0 ? "0 attempts" : in.duration(period))));
        return lines;
    }

    @Override
    public Map<String, Double> learned(double[] rates) {
        return IntStream.range(0, rates.length).boxed().collect(Collectors.toMap(MEANS::get, rate -> 1 / rates[rate]));
    }
}
