package dev.reprise.models.internal.experiment;

import dev.reprise.ControlLaw;
import dev.reprise.Output;
import dev.reprise.Tick;
import dev.reprise.injection.internal.rewrite.Pace;

/** Stands for all the jobs between two faults: one of its own takes a second of a core's time, and none of the simulator's. */
public final class OtherWork implements ControlLaw {
    static final long NANOS = 1_000_000_000;

    @Output
    boolean done;

    @Override
    public void step(Tick tick) {
        Pace.until(OtherWork.class, Pace.now(OtherWork.class) + NANOS);
        done = true;
    }
}
