package dev.reprise.cli.io;

/** The harness's table, under the name by which the benchmarks import it. */
public final class TextTable extends dev.reprise.injection.internal.text.TextTable {
    public TextTable(String... header) {
        super(header);
    }
}
