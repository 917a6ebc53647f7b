package dev.reprise.models.internal.experiment;

import dev.reprise.ControlLaw;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Tick;
import dev.reprise.injection.internal.rewrite.Pace;

/** A law that multiplies at given times, and gives every product as an output, so that it masks no error. */
public final class Products implements ControlLaw {
    static final int MOST = 10;

    @Input
    final int[] left = new int[MOST];

    @Input
    final int[] right = new int[MOST];

    /** How many multiplications there are, when each happens, and when the run ends. */
    @Input
    int count;

    @Input
    final long[] offsetNanos = new long[MOST];

    @Input
    long lengthNanos;

    @Output
    final int[] products = new int[MOST];

    @Override
    public void step(Tick tick) {
        long start = Pace.now(Products.class);
        for (int i = 0; i < count; i++) {
            Pace.until(Products.class, start + offsetNanos[i]);
            products[i] = left[i] * right[i];
        }
        Pace.until(Products.class, start + lengthNanos);
    }
}
