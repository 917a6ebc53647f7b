package dev.reprise.released;

import dev.reprise.ControlLaw;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Tick;

/** Its jobs are large enough to fill a journal's ring soon. Frozen: its fields and code must not change. */
public final class Wide implements ControlLaw {
    @Input
    final byte[] pixels = new byte[250];

    @Output
    long light;

    @Override
    public void step(Tick tick) {
        light += pixels[0] + Upsets.next();
    }
}
