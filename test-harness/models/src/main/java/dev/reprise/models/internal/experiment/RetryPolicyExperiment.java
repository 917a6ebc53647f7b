package dev.reprise.models.internal.experiment;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.injection.internal.text.TextTable;
import dev.reprise.internal.recovery.policy.Rate;
import dev.reprise.internal.recovery.policy.RecurrenceLoss;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The sweeps of Lin and Shin, "An Optimal Retry Policy Based on Fault Classification". */
public final class RetryPolicyExperiment {
    private static final double[] MEANS = {5000, 500, 10_000, 2, 5, 10};
    private static final int[] FIXED = {0, 5, 10, 20, 30};

    private record Measured(RetrySimulation.Point point, double adaptive, double[] fixed, double[] estimates) {
        double ratio() {
            return adaptive / Arrays.stream(fixed).min().orElseThrow();
        }
    }

    private RetryPolicyExperiment() {}

    public static void run(Claims findings, int faults, long seed) {
        List<Measured> all = points().parallelStream()
                .map(point -> measure(point, faults, seed))
                .toList();
        TextTable table = new TextTable("point", "fixed 0", "5", "10", "20", "30", "adaptive", "over the best fixed");
        for (Measured each : all) {
            List<String> row = new ArrayList<>(List.of(each.point.name()));
            ObjectNode json = findings.json
                    .withArray("points")
                    .addObject()
                    .put("name", each.point.name())
                    .put("adaptive", each.adaptive);
            for (int i = 0; i < FIXED.length; i++) {
                row.add(Claims.percent(each.fixed[i]));
                json.withObjectProperty("fixed").put(String.valueOf(FIXED[i]), each.fixed[i]);
            }
            row.addAll(List.of(Claims.percent(each.adaptive), Numbers.format("%.2f", each.ratio())));
            table.row(row);
        }
        findings.table("Overhead in %, from " + Numbers.count(faults, "fault") + " at each point", table);
        Measured base = all.get(0);
        double[] ratios = all.stream().mapToDouble(Measured::ratio).sorted().toArray();
        findings.claim(
                "The adaptive policy has less overhead than every fixed period, at every point.",
                "lowest everywhere",
                Numbers.format("%.2f to %.2f of the best fixed period", ratios[0], ratios[ratios.length - 1]),
                ratios[ratios.length - 1] < 1);
        int best = FIXED[
                IntStream.range(0, FIXED.length)
                        .boxed()
                        .min(Comparator.comparingDouble(i -> base.fixed[i]))
                        .orElseThrow()];
        findings.claim("The best fixed period at the base point.", "10", String.valueOf(best), best == 10);
        WrongPriors.run(findings, base.point, best, faults, seed);
        double error = Arrays.stream(base.estimates)
                .map(ratio -> Math.abs(ratio - 1))
                .max()
                .orElseThrow();
        findings.claim(
                "The estimates approach the true rates.",
                "they converge",
                "the worst of the six ends " + Claims.percent(error) + "% off",
                error < 0.2);
        thresholds(findings);
    }

    private static void thresholds(Claims findings) {
        double[] found = Stream.of(new double[] {2500, 500, 3500, 2, 3, 4}, new double[] {2500, 1000, 3500, 2, 3, 8})
                .mapToDouble(means -> {
                    RecurrenceLoss loss = new RecurrenceLoss();
                    loss.given(Arrays.stream(means).map(mean -> 1 / mean).toArray(), 1, 200, 40);
                    return loss.threshold();
                })
                .toArray();
        findings.claim(
                "The remaining work from which a recurrence is not retried, in the two examples.",
                "137, 175",
                Claims.list(4, found),
                Math.round(found[0]) == 137 && Math.round(found[1]) == 175);
    }

    private static Measured measure(RetrySimulation.Point point, int faults, long seed) {
        RetrySimulation adaptive = new RetrySimulation(point, RetrySimulation.ADAPTIVE, seed);
        double overhead = adaptive.overhead(faults);
        return new Measured(
                point,
                overhead,
                Arrays.stream(FIXED)
                        .mapToDouble(period -> new RetrySimulation(point, period, seed).overhead(faults))
                        .toArray(),
                adaptive.estimatesOverTruth());
    }

    private static List<RetrySimulation.Point> points() {
        List<RetrySimulation.Point> points = new ArrayList<>();
        points.add(new RetrySimulation.Point("base", MEANS, 20, 10));

        IntStream.of(40, 60, 80, 100)
                .forEach(setup -> points.add(new RetrySimulation.Point("setup " + setup, MEANS, setup, 10)));
        IntStream.of(300, 700, 1100, 1500).forEach(mean -> points.add(varied(Rate.TRANSIENT, mean)));
        IntStream.of(1, 3, 4, 5).forEach(mean -> points.add(varied(Rate.TRANSIENT_ACTIVE, mean)));
        IntStream.of(2, 4, 6, 8).forEach(mean -> points.add(varied(Rate.INTERMITTENT_BENIGN, mean)));
        IntStream.of(1, 5, 50, 100)
                .forEach(
                        symptoms -> points.add(new RetrySimulation.Point("symptoms " + symptoms, MEANS, 20, symptoms)));
        return points;
    }

    private static RetrySimulation.Point varied(Rate rate, int mean) {
        double[] means = MEANS.clone();
        means[rate.ordinal()] = mean;
        return new RetrySimulation.Point(rate.key() + ' ' + mean, means, 20, 10);
    }
}
