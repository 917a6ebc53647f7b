package dev.reprise.released;

import dev.reprise.ControlLaw;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Tick;

/** A law that holds some kinds of state, all of which reach its output. Frozen: its fields and code must not change. */
abstract class Specimen implements ControlLaw {
    @Input(min = 0, max = 11)
    int choice;

    @Output
    long digest;

    /** Changes the state, and returns a number that depends on what it was. */
    abstract long advance(Tick tick);

    @Override
    public final void step(Tick tick) {
        digest = advance(tick) + Upsets.next();
    }
}
