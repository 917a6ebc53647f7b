package dev.reprise.models.internal.experiment;

import dev.reprise.Guard;
import dev.reprise.Placement;
import dev.reprise.Protection;
import dev.reprise.RecoveryAgent;
import dev.reprise.Retry;
import dev.reprise.Task;
import dev.reprise.injection.internal.processor.Defect;
import dev.reprise.injection.internal.processor.FaultUnit;
import dev.reprise.injection.internal.processor.Strike;
import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.injection.internal.text.TextTable;
import dev.reprise.injection.internal.trial.Rig;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Aidemark, Folkesson and Karlsson's experiment, with stuck-at faults in a gate-level multiplier under the real agent. */
public final class MultiplierExperiment {
    private static final double[] SHARES = {18, 18, 32, 26, 6};
    private static final List<String> ROWS =
            List.of("correct result", "caught by the overflow check", "caught by TED", "wrong result");
    private static final double[][] PUBLISHED = {
        {37.6, 37.5, 37.6, 47.9, 100, 44.0},
        {49.5, 49.6, 49.5, 42.7, 0, 44.8},
        {0, 8.7, 12.9, 9.4, 0, 8.1},
        {12.9, 4.2, 0, 0, 0, 3.1}
    };
    private static final int OVERFLOW = 1;
    private static final int CAUGHT = 2;
    private static final int WRONG = 3;
    private static final int ALL = 5;
    private static final int SITES = 300;
    private static final int PASSES_EACH_SITE = 16;

    private final GateMultiplier multiplier = new GateMultiplier();
    private final SplittableRandom random;
    private final long[][] counts = new long[ROWS.size()][ALL + 1];
    private int outcome;
    private int expected;

    public MultiplierExperiment(long seed) {
        random = new SplittableRandom(seed);
    }

    public void run(Claims findings, int faults) {
        Task<SumOfProducts> task = Task.of("sum", SumOfProducts::new)
                .period(Duration.ofMillis(1))
                .protection(Protection.TED)
                .placement(Placement.SAME_CORE)
                .guard(Guard.NEVER)
                .retry(Retry.fixedCount(0))
                .sense(this::sense)
                .actuate(law -> outcome = law.sum == expected ? 0 : WRONG)
                .failSafe((law, failure) -> outcome = failure.exception() == null ? CAUGHT : OVERFLOW)
                .build();
        Rig rig = Rig.of(1, agent -> {}, task);
        List<Long> times = new ArrayList<>(List.of(0L));
        // A defect that spoils nothing, to learn when each multiplication ends: the intervals begin there.
        runJob(rig, task, 0, (operation, a, b, correct, width) -> {
            times.add(rig.processor().now() + 1);
            return correct;
        });
        for (int i = 0; i < faults; i++) {
            int interval = 0;
            for (double draw = random.nextDouble(100); draw >= SHARES[interval]; interval++) {
                draw -= SHARES[interval];
            }
            int site = random.nextInt(multiplier.stages[0], multiplier.stages[3]);
            runJob(rig, task, times.get(interval), stuck(site, random.nextBoolean()));
            counts[outcome][interval]++;
            counts[outcome][ALL]++;
        }
        report(findings, faults);
        twoOperations(findings);
    }

    private void sense(SumOfProducts law) {
        Arrays.setAll(law.factors, i -> random.nextInt(SumOfProducts.GREATEST + 1));
        expected = law.factors[0] * law.factors[1] + law.factors[2] * law.factors[3];
    }

    private static void runJob(Rig rig, Task<?> task, long faultAt, Defect defect) {
        try (RecoveryAgent agent = rig.newAgent(more -> {}).agent()) {
            rig.processor().strike(Strike.permanent(0, FaultUnit.INT_MULTIPLY, defect, faultAt));
            agent.run(task);
        }
    }

    private Defect stuck(int site, boolean atOne) {
        return (operation, a, b, correct, width) -> {
            long product = multiplier.multiply(new int[] {(int) a}, new int[] {(int) b}, site, atOne)[0];
            if (GateMultiplier.overflows(product)) {
                throw new ArithmeticException("overflow");
            }
            return product;
        };
    }

    private void report(Claims findings, int faults) {
        TextTable table = new TextTable("began in", "T1", "T2", "T3", "T4", "T5", "all");
        for (int row = 0; row < ROWS.size(); row++) {
            int at = row;
            table.row(Stream.concat(
                            Stream.of(ROWS.get(row)),
                            IntStream.rangeClosed(0, ALL)
                                    .mapToObj(i -> Numbers.format(
                                            "%s (%4.1f)", Claims.percent(share(at, i)), PUBLISHED[at][i])))
                    .toList());
        }
        findings.table(
                Numbers.format(
                        "%s among %,d gates, in %%, with the paper's figures in brackets. Its netlist is not public, so they differ.",
                        Numbers.count(faults, "stuck-at fault"), multiplier.stages[3] - multiplier.stages[0]),
                table);
        double[] caught =
                IntStream.range(0, ALL).mapToDouble(i -> 100 * share(CAUGHT, i)).toArray();
        findings.claim(
                "TED catches nothing in T1 and T5, and most in T3.",
                "0, 8.7, 12.9, 9.4, 0",
                Claims.list(3, caught),
                caught[0] == 0 && caught[4] == 0 && caught[2] > Math.max(caught[1], caught[3]));
        long later = counts[WRONG][2] + counts[WRONG][3] + counts[WRONG][4];
        findings.claim(
                "Wrong results come from T1 and T2.",
                "all of them",
                counts[WRONG][ALL] - later + " of " + counts[WRONG][ALL],
                later * 100 < counts[WRONG][ALL]);
        double sum = share(CAUGHT, 1) + share(WRONG, 1);
        double error = Math.sqrt(sum * (1 - sum) * (1 / total(1) + 1 / total(2)));
        findings.claim(
                "T2's caught and wrong add up to T3's caught.",
                "12.9 and 12.9",
                Claims.percent(sum) + " and " + Claims.percent(share(CAUGHT, 2)),
                Math.abs(sum - share(CAUGHT, 2)) <= 4 * error);
    }

    /** Predicts, from one set of operands, how often either of two multiplications activates a fault on other sets. */
    private void twoOperations(Claims findings) {
        double[] byStage = new double[3];
        double error = 0;
        for (int i = 0; i < SITES; i++) {
            int site = random.nextInt(multiplier.stages[i % 3], multiplier.stages[i % 3 + 1]);
            boolean atOne = random.nextBoolean();
            double once = 0;
            double twice = 0;
            for (int pass = 0; pass < PASSES_EACH_SITE; pass++) {
                once += Long.bitCount(activations(site, atOne)) / (64.0 * PASSES_EACH_SITE);
                long byFirst = activations(site, atOne);
                twice += Long.bitCount(byFirst | activations(site, atOne)) / (64.0 * PASSES_EACH_SITE);
            }
            byStage[i % 3] += once * 3 / SITES;
            error += Math.abs(1 - (1 - once) * (1 - once) - twice) / SITES;
        }
        findings.claim(
                "1 - (1 - Px)^2 predicts the activation by two multiplications.",
                "to within 0.014 on average; Px 0.58, 0.70, 0.31 by stage",
                Numbers.format("to within %.3f; Px %s", error, Claims.list(2, byStage)),
                error < 0.02);
    }

    private long activations(int site, boolean atOne) {
        int[] a = random.ints(Long.SIZE, 0, SumOfProducts.GREATEST + 1).toArray();
        int[] b = random.ints(Long.SIZE, 0, SumOfProducts.GREATEST + 1).toArray();
        long[] products = multiplier.multiply(a, b, site, atOne);
        return IntStream.range(0, Long.SIZE)
                .mapToLong(lane -> products[lane] == (long) a[lane] * b[lane] ? 0 : 1L << lane)
                .sum();
    }

    private double share(int row, int interval) {
        return (double) counts[row][interval] / total(interval);
    }

    private double total(int interval) {
        return (double) Math.max(
                1, Arrays.stream(counts).mapToLong(row -> row[interval]).sum());
    }
}
