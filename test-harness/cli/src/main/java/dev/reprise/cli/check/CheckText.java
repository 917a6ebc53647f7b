package dev.reprise.cli.check;

import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.injection.internal.text.TextTable;
import dev.reprise.internal.base.text.Durations;
import dev.reprise.internal.base.text.Names;
import dev.reprise.internal.base.text.Sizes;
import dev.reprise.internal.state.image.Range;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What {@code check} found, on one screen however large the law is. */
final class CheckText {
    private static final int WIDTH = 110;
    private static final int MOST_PATHS = 5;
    private static final int MOST_CONSTANTS = 2;
    private static final int MOST_SIGNALS_EACH_WAY = 5;
    private static final int WIDEST_NAME = 32;

    private final List<String> lines = new ArrayList<>();

    private CheckText() {}

    static List<String> refused(String law, String reason) {
        CheckText text = new CheckText();
        text.lines.add(law + " cannot be protected as it is:");
        text.paragraph("  ", reason + '.');
        if (reason.contains("--add-opens")) {
            text.lines.add("To try a JVM flag here, put it in the environment variable JDK_JAVA_OPTIONS.");
        }
        if (reason.matches("(?s).*(\\.scratch|\\.constant|state-limit).*")) {
            text.lines.add("To try a setting here, add --scratch PATH, --constant PATH or --state-limit SIZE.");
        }
        return text.lines;
    }

    static List<String> accepted(String law, Findings found) {
        CheckText text = new CheckText();
        int warnings = found.warnings().size();
        text.lines.add(law + " can be protected" + (warnings == 0 ? "" : ", with " + Numbers.count(warnings, "warning"))
                + '.');
        found.warnings().forEach(warning -> text.paragraph("Warning: ", warning + '.'));
        if (!found.flags().isEmpty()) {
            text.lines.add("Your application's java command needs: " + String.join(" ", found.flags()));
        }
        text.state(found);
        text.signals(found.signals());
        text.costs(found);
        text.lines.add("");
        text.paragraph("With no settings it ", found.defaults().coverage() + '.');
        text.lines.add("# Settings for this machine, under the name of your task:");
        text.lines.addAll(found.advice().yaml());
        return text.lines;
    }

    private void state(Findings found) {
        StateSummary state = found.state();
        lines.add("");
        lines.add("State, with the signals: at most " + Sizes.format(state.bytes()) + " in "
                + Numbers.count(state.objects(), "object") + ", over " + Numbers.count(found.jobs(), "job")
                + " at a period of " + time(found.advice().task().period()));
        TextTable table = new TextTable("", "", "");
        Stream.concat(
                        state.paths().stream().limit(MOST_PATHS),
                        state.constants().stream().limit(MOST_CONSTANTS))
                .forEach(entry -> table.row(
                        cut(entry.path(), 2 * WIDEST_NAME),
                        cut(unqualified(entry.type()), WIDEST_NAME),
                        Sizes.format(entry.bytes())));
        rows(table.lines().stream().skip(1));
        more(state.paths().size() - MOST_PATHS, "smaller field");
        more(state.constants().size() - MOST_CONSTANTS, "smaller constant");
    }

    private void signals(List<CheckedSignal> signals) {
        lines.add("");
        lines.add(signals.isEmpty() ? "Signals: none" : "Signals");
        TextTable table = new TextTable("", "", "", "");
        Stream.of(true, false)
                .flatMap(input ->
                        signals.stream().filter(field -> field.input() == input).limit(MOST_SIGNALS_EACH_WAY))
                .forEach(field -> table.row(
                        field.input() ? "in" : "out",
                        cut(field.name(), WIDEST_NAME),
                        cut(unqualified(field.type()), WIDEST_NAME),
                        details(field)));
        rows(table.lines().stream().skip(1));
        more(signals.size() - (table.rows().size() - 1), "other field");
    }

    private static String details(CheckedSignal field) {
        Range range = field.range();
        String parts = field.parts().stream()
                .map(part -> part.name().substring(field.name().length()).replaceAll("\\[[^]]*]", "[]"))
                .filter(part -> !part.matches("(\\[])*"))
                .distinct()
                .collect(Collectors.joining(" "));
        return Stream.of(
                        field.unit(),
                        range.least() > -Double.MAX_VALUE ? "min " + Numbers.figures(range.least(), 6) : "",
                        range.greatest() < Double.MAX_VALUE ? "max " + Numbers.figures(range.greatest(), 6) : "",
                        range.allowNaN() ? "may be NaN" : "",
                        parts)
                .filter(detail -> !detail.isEmpty())
                .collect(Collectors.joining(", "));
    }

    private void costs(Findings found) {
        RareFaults rare = found.advice().rare();
        TextTable table = new TextTable("A job on this machine", "median", "p99", "allocates", "shortest period");
        if (found.bare() != null) {
            cost(table, "bare step", found.bare(), "");
        }
        found.costs()
                .forEach((mode, cost) -> cost(
                        table, rare.label(mode), cost, time(found.shortest().getOrDefault(mode, Duration.ZERO))));
        lines.add("");
        lines.addAll(table.lines());
        paragraph(
                "  The guard-activation tests these units: ",
                found.units().stream().map(Names::of).collect(Collectors.joining(", ")));
        if (found.costs().containsKey(Mode.SAME_CORE) && !found.costs().containsKey(Mode.CROSS_CORE)) {
            lines.add("  cross-core and parallel need a second core that threads can be pinned to");
        }
        if (found.costs().values().stream().anyMatch(Cost::isErratic)) {
            lines.add("  The p99 is far above the median: some jobs do much more than others, or the machine is busy.");
        }
    }

    private static void cost(TextTable table, String label, Cost cost, String period) {
        table.row(
                "  " + label,
                Durations.format((double) cost.medianNanos()),
                Durations.format((double) cost.p99Nanos()),
                cost.bytes() < 0 ? "-" : Sizes.format(cost.bytes()),
                period);
    }

    private void rows(Stream<String> rows) {
        rows.forEach(row -> lines.add(cut("  " + row, WIDTH)));
    }

    private void more(int count, String thing) {
        if (count > 0) {
            lines.add("  and " + Numbers.count(count, thing) + ", which --json lists");
        }
    }

    /** Breaks at spaces, but never after a flag, which the user may want to copy with its value. */
    private void paragraph(String start, String text) {
        StringBuilder line = new StringBuilder(start);
        for (String word : text.split("(?<!--add-opens) ", -1)) {
            if (line.length() + word.length() > WIDTH && line.length() > start.length()) {
                lines.add(line.toString().stripTrailing());
                line = new StringBuilder("  ");
            }
            line.append(word).append(' ');
        }
        lines.add(line.toString().stripTrailing());
    }

    private static String unqualified(String type) {
        return type.replaceAll("(\\w+[.$])+(?=[A-Za-z])", "");
    }

    private static String cut(String text, int width) {
        return text.length() <= width ? text : text.substring(0, width - 1) + '…';
    }

    private static String time(Duration time) {
        return Durations.format((double) time.toNanos());
    }
}
