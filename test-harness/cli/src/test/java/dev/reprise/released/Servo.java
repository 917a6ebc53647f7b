package dev.reprise.released;

import dev.reprise.ControlLaw;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Tick;

/** One step, with three demands that no sound core can serve. Frozen: its fields and code must not change. */
public final class Servo implements ControlLaw {
    static final int THROWS = 700_001;
    static final int OVERFLOWS = 700_002;
    static final int GROWS = 700_003;

    @Input(min = -1_000_000, max = 1_000_000, unit = "mm")
    int demand;

    @Output(unit = "N")
    double force;

    private final double gain;
    private long integral;
    private int[] spare = new int[1];

    public Servo() {
        this(2);
    }

    Servo(double gain) {
        this.gain = gain;
    }

    @Override
    public void step(Tick tick) {
        integral += demand + Upsets.next();
        if (demand == THROWS) {
            throw new IllegalStateException("no such demand");
        }
        if (demand == GROWS) {
            spare = new int[5];
        }
        force = demand == OVERFLOWS ? Double.POSITIVE_INFINITY : gain * integral + spare.length;
    }
}
