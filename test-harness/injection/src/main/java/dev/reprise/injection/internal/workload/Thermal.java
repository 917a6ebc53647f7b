package dev.reprise.injection.internal.workload;

import dev.reprise.ControlLaw;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Tick;

/**
 * A job of many steps: it predicts how heat spreads round a motor's winding, from one hot spot. Its acceptance test is that no heat was
 * made or lost. That is checked after the last step, and at random after one in four of the others, so most errors show some steps late.
 */
public final class Thermal implements ControlLaw {
    public static final int STEPS = 64;

    /** The share of the steps that are checked. */
    public static final double CHECKED = 0.25;

    private static final int CELLS = 8;
    private static final double SPREAD = 0.15;
    private static final double TOLERANCE = 1e-8;

    @Input(min = 250, max = 450, unit = "K")
    public final double[] measured = new double[CELLS];

    /** What the hot spot gains in each step. */
    @Input(min = 0, max = 2, unit = "K")
    double heating;

    @Output(unit = "K")
    double hotSpot;

    final double[] cells = new double[CELLS];
    private double heat;
    private long dice;

    @Override
    public int steps() {
        return STEPS;
    }

    @Override
    public void step(Tick tick) {
        if (tick.step() == 0) {
            System.arraycopy(measured, 0, cells, 0, CELLS);
            heat = sum();
            dice = Double.doubleToLongBits(heat) | 1;
        }
        double first = cells[0];
        double before = cells[CELLS - 1];
        for (int i = 0; i < CELLS; i++) {
            double own = cells[i];
            cells[i] = (1 - 2 * SPREAD) * own + SPREAD * (before + (i == CELLS - 1 ? first : cells[i + 1]));
            before = own;
        }
        cells[0] += heating;
        heat += heating;
        hotSpot = cells[0];
        // Marsaglia's xorshift.
        dice ^= dice << 13;
        dice ^= dice >>> 7;
        dice ^= dice << 17;
    }

    @Override
    public boolean accept(Tick tick) {
        boolean checked = dice >>> 62 == 0 || tick.step() == STEPS - 1;
        return !checked || Math.abs(sum() - heat) < TOLERANCE;
    }

    private double sum() {
        double sum = 0;
        for (double cell : cells) {
            sum += cell;
        }
        return sum;
    }
}
