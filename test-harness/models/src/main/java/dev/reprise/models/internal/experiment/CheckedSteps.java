package dev.reprise.models.internal.experiment;

import dev.reprise.ControlLaw;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Tick;
import dev.reprise.injection.internal.rewrite.Pace;

/** A job of many steps, each with a multiplication that its acceptance test checks by division. */
public final class CheckedSteps implements ControlLaw {
    static final int STEPS = 40;
    static final long STEP_NANOS = 10_000;

    private static final int MODULUS = 1_000_003;

    @Input(min = 1, max = 1_000)
    int factor = 1;

    @Output
    long value = 1;

    private long operand;
    private long product;

    @Override
    public int steps() {
        return STEPS;
    }

    @Override
    public void step(Tick tick) {
        Pace.until(CheckedSteps.class, Pace.now(CheckedSteps.class) + STEP_NANOS);
        operand = value;
        product = operand * factor;
        value = product % MODULUS;
    }

    @Override
    public boolean accept(Tick tick) {
        return product / factor == operand && product % factor == 0;
    }
}
