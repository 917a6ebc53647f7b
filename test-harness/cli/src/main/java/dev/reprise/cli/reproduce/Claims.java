package dev.reprise.cli.reproduce;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.cli.io.Console;
import dev.reprise.cli.io.TextTable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** What an experiment shows. A claim that does not hold is printed as not holding. */
final class Claims {
    final ObjectNode json = Console.object();

    private final Console console;
    private final List<String> lines = new ArrayList<>();

    Claims(Console console) {
        this.console = console;
    }

    void table(String caption, TextTable table) {
        console.line(caption + '\n');
        console.table(table);
        console.line("");
    }

    void claim(String claim, String published, String measured, boolean holds) {
        json.withArray("findings")
                .addObject()
                .put("claim", claim)
                .put("published", published)
                .put("measured", measured)
                .put("holds", holds);
        lines.add((holds ? "holds          " : "DOES NOT HOLD  ") + claim + "\n               published: " + published
                + "\n               measured:  " + measured);
    }

    void finish() throws IOException {
        lines.forEach(console::line);
        console.result(json);
    }

    static String percent(double share) {
        return Console.format("%.1f", 100 * share);
    }

    static String list(int figures, double... values) {
        return Arrays.stream(values)
                .mapToObj(value -> Console.figures(value, figures))
                .collect(Collectors.joining(", "));
    }
}
