package dev.reprise.injection.internal.text;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Rows under a header, for the terminal or a page. A column of numbers is aligned on the right. */
public final class TextTable {
    private final List<List<String>> rows = new ArrayList<>();

    public TextTable(List<String> header) {
        rows.add(header);
    }

    public TextTable(String... header) {
        this(List.of(header));
    }

    public TextTable row(List<?> cells) {
        rows.add(cells.stream()
                .map(cell -> cell instanceof Long number
                        ? Numbers.format("%,d", number)
                        : String.valueOf(cell).replace('\n', ' '))
                .toList());
        return this;
    }

    public TextTable row(Object... cells) {
        return row(List.of(cells));
    }

    /** The header, and then the rows. */
    public List<List<String>> rows() {
        return Collections.unmodifiableList(rows);
    }

    public boolean numeric(int column) {
        return column > 0
                && rows.stream()
                        .skip(1)
                        .allMatch(row -> row.get(column).matches("([-<≤+]|Infinity|NaN)?\\s?(\\d.{0,40})?"));
    }

    public List<String> lines() {
        List<StringBuilder> lines =
                rows.stream().map(row -> new StringBuilder()).toList();
        for (int column = 0; column < rows.get(0).size(); column++) {
            int at = column;
            int width =
                    rows.stream().mapToInt(row -> row.get(at).length()).max().orElse(0);
            boolean right = numeric(column);
            for (int i = 0; i < rows.size(); i++) {
                String cell = rows.get(i).get(column);
                String padding = " ".repeat(width - cell.length());
                lines.get(i).append(right ? padding + cell : cell + padding).append("  ");
            }
        }
        return lines.stream().map(line -> line.toString().stripTrailing()).toList();
    }
}
