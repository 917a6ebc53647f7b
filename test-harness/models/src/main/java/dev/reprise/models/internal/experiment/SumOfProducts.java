package dev.reprise.models.internal.experiment;

import dev.reprise.ControlLaw;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Tick;

/** The job of Aidemark, Folkesson and Karlsson's experiment. */
public final class SumOfProducts implements ControlLaw {
    /** The square root of half the greatest int, so that a sound multiplier never overflows. */
    static final int GREATEST = 32_767;

    @Input(min = 0, max = GREATEST)
    final int[] factors = new int[4];

    @Output
    int sum;

    @Override
    public void step(Tick tick) {
        sum = factors[0] * factors[1] + factors[2] * factors[3];
    }
}
