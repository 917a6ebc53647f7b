package dev.reprise.bench;

import dev.reprise.ControlLaw;
import dev.reprise.Output;
import dev.reprise.Tick;
import java.util.Arrays;

/** A law that reads a table, which it never changes and does not name constant. */
final class Lookup implements ControlLaw {
    @Output
    double command;

    private final double[] table;
    private final int links;
    private int place;

    Lookup(int links, int bytes) {
        this.links = links;
        table = new double[bytes / Double.BYTES];
        Arrays.setAll(table, index -> 1.0 / (index + 1));
    }

    @Override
    public void step(Tick tick) {
        place = (place + 1) % table.length;
        command = Work.chain(command, table[place], links);
    }
}
