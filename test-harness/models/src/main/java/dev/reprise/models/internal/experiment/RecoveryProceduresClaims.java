package dev.reprise.models.internal.experiment;

import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.injection.internal.text.TextTable;
import dev.reprise.internal.base.text.Names;
import dev.reprise.models.internal.theory.Procedure;
import dev.reprise.models.internal.theory.RecoveryProcedures;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The claims of Koren, Koren and Su, "Analysis of a Class of Recovery Procedures". It gives curves, not numbers. */
public final class RecoveryProceduresClaims {
    /** The paper gives no program length. This one was chosen so that its first and third claims hold, and every claim is judged at it. */
    private static final double LENGTH = 5e9;

    private static final List<Double> LENGTHS = List.of(1e9, 2e9, LENGTH, 1e10, 2e10);
    private static final String ORDER = "earlier-checkpoint, two-rollbacks, one-rollback";

    private record Claim(String text, String published, String measured, boolean holds) {}

    private final double length;
    private final List<RecoveryProcedures> cases;
    private final List<RecoveryProcedures.Optimum> best;
    private final List<Claim> claims = new ArrayList<>();

    private RecoveryProceduresClaims(double length) {
        this.length = length;
        cases = List.of(
                example(1e-11, 0.99, 0.4, 2.5e7, 1e9, 3e7), example(1.8e-10, 0.01, 0.005, 1e5, 5e9, 5e6), caseC(0.05));
        best = cases.stream().map(RecoveryProcedures::optimum).toList();
        threeCases();
        trends();
        squareRoot();
    }

    public static void check(Claims findings) {
        List<RecoveryProceduresClaims> byLength =
                LENGTHS.parallelStream().map(RecoveryProceduresClaims::new).toList();
        RecoveryProceduresClaims stated = byLength.get(LENGTHS.indexOf(LENGTH));
        stated.tabulateCases(findings);
        tabulateLengths(findings, byLength);
        stated.claims.forEach(claim -> findings.claim(claim.text, claim.published, claim.measured, claim.holds));
    }

    private void tabulateCases(Claims findings) {
        TextTable table = new TextTable("case", "best procedure", "retries", "checkpoint interval", "overhead");
        IntStream.range(0, 3)
                .forEach(i -> table.row(
                        "abc".charAt(i),
                        Names.of(best.get(i).procedure()),
                        best.get(i).retries(),
                        Numbers.figures((double) best.get(i).interval(), 4),
                        Numbers.figures(best.get(i).overhead(), 4)));
        findings.table("The paper's three cases, for a program of " + written(length) + " instructions", table);
    }

    private static void tabulateLengths(Claims findings, List<RecoveryProceduresClaims> byLength) {
        TextTable table =
                new TextTable(Stream.concat(Stream.of("claim"), LENGTHS.stream().map(RecoveryProceduresClaims::written))
                        .toArray(String[]::new));
        for (int i = 0; i < byLength.get(0).claims.size(); i++) {
            List<String> row = new ArrayList<>(List.of(byLength.get(0).claims.get(i).text));
            for (RecoveryProceduresClaims each : byLength) {
                Claim claim = each.claims.get(i);
                row.add(claim.holds ? "yes" : "no");
                findings.json
                        .withArray("lengths")
                        .addObject()
                        .put("program_length", each.length)
                        .put("claim", claim.text)
                        .put("measured", claim.measured)
                        .put("holds", claim.holds);
            }
            table.row(row);
        }
        findings.table("Whether each claim holds at other lengths", table);
    }

    private static String written(double length) {
        return Numbers.format("%.0e", length).replaceAll("\\+0?", "");
    }

    private void claim(String text, String published, String measured, boolean holds) {
        claims.add(new Claim(text, published, measured, holds));
    }

    private void threeCases() {
        String winners = winners(best.stream());
        String published = "one-rollback, two-rollbacks, earlier-checkpoint";
        claim("Each procedure wins one of the cases a, b and c.", published, winners, winners.equals(published));
        claim(
                "The best number of retries is small, in these cases.",
                "below 20",
                Claims.list(
                        2,
                        best.stream()
                                .mapToDouble(RecoveryProcedures.Optimum::retries)
                                .toArray()),
                best.stream().allMatch(each -> each.retries() < 20 && Double.isFinite(each.overhead())));
    }

    private void trends() {
        String byPrompt = winners(DoubleStream.of(1e-9, 1e-8, 1e-4, 0.1, 0.85, 0.9, 1)
                .mapToObj(prompt -> figure2(prompt).optimum()));
        claim(
                "The winners, as more faults are detected at once (from 1e-9 to 1).",
                ORDER,
                byPrompt,
                byPrompt.equals(ORDER));
        String nearZero = winners(
                DoubleStream.of(3e-10, 1e-10).mapToObj(prompt -> figure2(prompt).optimum()));
        claim(
                "The winner, as almost none is detected at once (3e-10 and less).",
                "earlier-checkpoint",
                nearZero,
                nearZero.equals("earlier-checkpoint"));
        String byPermanent = winners(DoubleStream.of(0.05, 0.2, 0.4, 0.6, 0.8, 0.9, 0.99)
                .mapToObj(share -> caseC(share).optimum()));
        claim(
                "The winners, as more faults are permanent.",
                ORDER + "; the first two may be absent",
                byPermanent,
                byPermanent.matches("(earlier-checkpoint, )?(two-rollbacks, )?one-rollback"));
    }

    private void squareRoot() {
        double[] ratios = cases.stream()
                .flatMapToDouble(model -> Arrays.stream(Procedure.values())
                        .map(model::optimum)
                        .mapToDouble(each -> model.approximateInterval(each.retries()) / (double) each.interval()))
                .sorted()
                .toArray();
        claim(
                "The square-root interval is a starting point for the search.",
                "near the optimum",
                Numbers.format("%.2f to %.2f times it", ratios[0], ratios[ratios.length - 1]),
                ratios[0] > 1.0 / 3 && ratios[ratios.length - 1] < 3);
    }

    /** Each winner once, in the order in which they take over. Where faults are so many that the program never ends, there is none. */
    private static String winners(Stream<RecoveryProcedures.Optimum> optima) {
        return optima.map(each -> Double.isInfinite(each.overhead()) ? "none" : Names.of(each.procedure()))
                .collect(Collectors.joining(", "))
                .replaceAll("([a-z-]+)(, \\1\\b)+", "$1");
    }

    /** Its caption ends in "Ts = 0.05" and has no s. That is read as s, and the checkpoint time is ours. */
    private RecoveryProcedures caseC(double permanent) {
        return example(1e-10, 1e-5, permanent, 1e5, 1e9, 1e5);
    }

    private RecoveryProcedures figure2(double prompt) {
        return example(5e-11, prompt, 0.1, 1e8, 2.5e9, 5e8);
    }

    private RecoveryProcedures example(
            double rate, double prompt, double permanent, double rollback, double repair, double checkpoint) {
        return new RecoveryProcedures(
                List.of(
                        new RecoveryProcedures.InstructionClass(0.5, 1, rate, 0.1, 0.1, prompt),
                        new RecoveryProcedures.InstructionClass(0.3, 2, 2 * rate, 0.1, 0.3, prompt),
                        new RecoveryProcedures.InstructionClass(0.2, 4, 3 * rate, 0.1, 0.2, prompt)),
                permanent,
                10,
                rollback,
                repair,
                checkpoint,
                length);
    }
}
