package dev.reprise.models.internal.experiment;

import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.injection.internal.text.TextTable;
import dev.reprise.internal.base.hash.Hashes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** What a wrong prior costs in Lin and Shin's experiment. It soon fades, so many short lives are measured, each from the prior alone. */
final class WrongPriors {
    private static final int[] FIRST_FAULTS = {10, 30, 100};
    private static final double HARMLESS = 1.05;

    /** There is one life for so many of the faults that each point of the sweeps gets. */
    private static final int FAULTS_EACH_LIFE = 5;

    /** The factor by which each of the six means is off. */
    private record Wrong(String name, double weight, double... factors) {}

    private static final List<Wrong> PRIORS = List.of(
            new Wrong("right", 1, 1, 1, 1, 1, 1, 1),
            new Wrong("every mean x10", 1, 10, 10, 10, 10, 10, 10),
            new Wrong("every mean /10", 1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1),
            new Wrong("permanent faults x10, transients /10", 1, 0.1, 10, 1, 1, 1, 1),
            new Wrong("every mean x10", 10, 10, 10, 10, 10, 10, 10),
            new Wrong("every mean /10", 10, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1));

    private WrongPriors() {}

    static void run(Claims findings, RetrySimulation.Point base, int bestFixed, int faults, long seed) {
        int lives = faults / FAULTS_EACH_LIFE;
        double[] fixed = lost(base, bestFixed, lives, seed);
        List<double[]> ratios = PRIORS.parallelStream()
                .map(prior -> new RetrySimulation.Point(
                        prior.name, base.means(), base.setup(), base.symptoms(), prior.factors, prior.weight))
                .map(point -> lost(point, RetrySimulation.ADAPTIVE, lives, seed))
                .map(lost -> IntStream.range(0, lost.length)
                        .mapToDouble(i -> lost[i] / fixed[i])
                        .toArray())
                .toList();
        tabulate(findings, ratios, lives);
        double[] harm = IntStream.range(0, FIRST_FAULTS.length)
                .mapToDouble(first -> IntStream.range(1, PRIORS.size())
                        .filter(prior -> PRIORS.get(prior).weight == 1)
                        .mapToDouble(prior -> ratios.get(prior)[first] / ratios.get(0)[first])
                        .max()
                        .orElseThrow())
                .toArray();
        findings.claim(
                "Priors that are ten times off do no harm, from the first faults on.",
                "not tested; our target is 1.05 of the time lost with the right prior",
                "at worst " + Claims.list(3, harm) + " of it over the first 10, 30 and 100 faults, at a weight of 1",
                Arrays.stream(harm).allMatch(ratio -> ratio <= HARMLESS));
    }

    private static void tabulate(Claims findings, List<double[]> ratios, int lives) {
        TextTable table = new TextTable("prior", "weight", "first 10 faults", "30", "100");
        for (int i = 0; i < PRIORS.size(); i++) {
            Wrong prior = PRIORS.get(i);
            List<String> row = new ArrayList<>(List.of(prior.name, Numbers.figures(prior.weight, 2)));
            for (int first = 0; first < FIRST_FAULTS.length; first++) {
                row.add(Numbers.format("%.2f", ratios.get(i)[first]));
                findings.json
                        .withArray("priors")
                        .addObject()
                        .put("prior", prior.name)
                        .put("weight", prior.weight)
                        .put("faults", FIRST_FAULTS[first])
                        .put("over_best_fixed", ratios.get(i)[first]);
            }
            table.row(row);
        }
        findings.table(
                Numbers.format(
                        "Time lost by adaptive retry over the best fixed period's, at the base point, in %,d lives",
                        lives),
                table);
    }

    /** The sum over all lives, by each of {@link #FIRST_FAULTS}. */
    private static double[] lost(RetrySimulation.Point point, double period, int lives, long seed) {
        double[] lost = new double[FIRST_FAULTS.length];
        for (int life = 0; life < lives; life++) {
            RetrySimulation simulation = new RetrySimulation(point, period, Hashes.combine(Hashes.mix(seed), life));
            for (int i = 0; i < lost.length; i++) {
                simulation.overhead(FIRST_FAULTS[i] - (i == 0 ? 0 : FIRST_FAULTS[i - 1]));
                lost[i] += simulation.lost();
            }
        }
        return lost;
    }
}
