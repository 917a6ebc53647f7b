package dev.reprise.bench;

import dev.reprise.ControlLaw;
import dev.reprise.Output;
import dev.reprise.Tick;
import java.util.Random;

/** A law with its signals in one array, and next to no arithmetic. */
final class Wide implements ControlLaw {
    @Output
    double sum;

    private final double[] values;

    Wide(int signals) {
        values = new Random(1).doubles(signals - 1L).toArray();
    }

    @Override
    public void step(Tick tick) {
        sum = ++values[0];
    }
}
