package dev.reprise.models.internal.experiment;

import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.injection.internal.text.TextTable;
import dev.reprise.internal.text.Names;
import dev.reprise.models.internal.theory.Procedure;
import dev.reprise.models.internal.theory.RecoveryProcedures;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The claims of Koren, Koren and Su, "Analysis of a Class of Recovery Procedures". It gives curves, not numbers. */
public final class RecoveryProceduresClaims {
    /** The paper gives no program length. With this one, its first and third claims both hold. */
    private static final double LENGTH = 5e9;

    private static final String ORDER = "earlier-checkpoint, two-rollbacks, one-rollback";

    private RecoveryProceduresClaims() {}

    public static void check(Claims findings) {
        List<RecoveryProcedures> cases = List.of(
                example(1e-11, 0.99, 0.4, 2.5e7, 1e9, 3e7, LENGTH),
                example(1.8e-10, 0.01, 0.005, 1e5, 5e9, 5e6, LENGTH),
                caseC(0.05, LENGTH));
        List<RecoveryProcedures.Optimum> best =
                cases.stream().map(RecoveryProcedures::optimum).toList();
        TextTable table = new TextTable("case", "best procedure", "retries", "checkpoint interval", "overhead");
        IntStream.range(0, 3)
                .forEach(i -> table.row(
                        "abc".charAt(i),
                        Names.of(best.get(i).procedure()),
                        best.get(i).retries(),
                        Numbers.figures((double) best.get(i).interval(), 4),
                        Numbers.figures(best.get(i).overhead(), 4)));
        findings.table("The paper's three cases", table);
        String winners = winners(best.stream());
        String published = "one-rollback, two-rollbacks, earlier-checkpoint";
        findings.claim(
                "Each procedure wins one of the cases a, b and c.", published, winners, winners.equals(published));
        findings.claim(
                "The best number of retries is small, in these cases.",
                "below 20",
                Claims.list(
                        2,
                        best.stream()
                                .mapToDouble(RecoveryProcedures.Optimum::retries)
                                .toArray()),
                best.stream().allMatch(each -> each.retries() < 20));
        trends(findings);
        squareRoot(findings, cases);
    }

    private static void trends(Claims findings) {
        String byPrompt = winners(DoubleStream.of(1e-9, 1e-8, 1e-4, 0.1, 0.85, 0.9, 1)
                .mapToObj(prompt -> figure2(prompt).optimum()));
        findings.claim(
                "The winners, as more faults are detected at once (from 1e-9 to 1).",
                ORDER,
                byPrompt,
                byPrompt.equals(ORDER));
        String nearZero = winners(
                DoubleStream.of(3e-10, 1e-10).mapToObj(prompt -> figure2(prompt).optimum()));
        findings.claim(
                "The winner, as almost none is detected at once (3e-10 and less).",
                "earlier-checkpoint",
                nearZero,
                nearZero.equals("earlier-checkpoint"));
        String byPermanent = winners(DoubleStream.of(0.05, 0.2, 0.4, 0.6, 0.8)
                .mapToObj(share -> caseC(share, 2e9).optimum()));
        findings.claim(
                "The winners, as more faults are permanent.",
                ORDER + "; the first two may be absent",
                byPermanent,
                byPermanent.matches("(earlier-checkpoint, )?(two-rollbacks, )?one-rollback"));
    }

    private static void squareRoot(Claims findings, List<RecoveryProcedures> cases) {
        double[] ratios = cases.stream()
                .flatMapToDouble(model -> Arrays.stream(Procedure.values())
                        .map(model::optimum)
                        .mapToDouble(each -> model.approximateInterval(each.retries()) / (double) each.interval()))
                .sorted()
                .toArray();
        findings.claim(
                "The square-root interval is a starting point for the search.",
                "near the optimum",
                Numbers.format("%.2f to %.2f times it", ratios[0], ratios[ratios.length - 1]),
                ratios[0] > 1.0 / 3 && ratios[ratios.length - 1] < 3);
    }

    /** Each winner once, in the order in which they take over. */
    private static String winners(Stream<RecoveryProcedures.Optimum> optima) {
        return optima.map(each -> Names.of(each.procedure()))
                .collect(Collectors.joining(", "))
                .replaceAll("([a-z-]+)(, \\1\\b)+", "$1");
    }

    /** Its caption ends in "Ts = 0.05" and has no s. That is read as s, and the checkpoint time is ours. */
    private static RecoveryProcedures caseC(double permanent, double length) {
        return example(1e-10, 1e-5, permanent, 1e5, 1e9, 1e5, length);
    }

    private static RecoveryProcedures figure2(double prompt) {
        return example(5e-11, prompt, 0.1, 1e8, 2.5e9, 5e8, LENGTH);
    }

    private static RecoveryProcedures example(
            double rate,
            double prompt,
            double permanent,
            double rollback,
            double repair,
            double checkpoint,
            double length) {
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
