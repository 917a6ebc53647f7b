package dev.reprise.models.internal.experiment;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.injection.internal.text.TextTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** What an experiment shows. A claim that does not hold is printed as not holding. */
public final class Claims {
    public final ObjectNode json = JsonNodeFactory.instance.objectNode();

    private final Consumer<String> out;
    private final List<String> lines = new ArrayList<>();

    /** @param out takes the lines of each table as soon as it is ready */
    public Claims(Consumer<String> out) {
        this.out = out;
    }

    void table(String caption, TextTable table) {
        out.accept(caption + '\n');
        table.lines().forEach(out);
        out.accept("");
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

    /** Each claim so far, in words. */
    public List<String> lines() {
        return List.copyOf(lines);
    }

    static String percent(double share) {
        return Numbers.format("%.1f", 100 * share);
    }

    static String list(int figures, double... values) {
        return Arrays.stream(values)
                .mapToObj(value -> Numbers.figures(value, figures))
                .collect(Collectors.joining(", "));
    }
}
