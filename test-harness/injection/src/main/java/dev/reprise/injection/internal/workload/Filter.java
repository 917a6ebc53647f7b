package dev.reprise.injection.internal.workload;

import dev.reprise.ControlLaw;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Tick;
import uk.me.berndporr.iirj.Butterworth;

/** iirj's Butterworth band-pass filter, of order 8, on one channel. */
public final class Filter implements ControlLaw {
    @Input(min = -10, max = 10, unit = "V")
    public double sample;

    @Output(unit = "V")
    public double filtered;

    private final Butterworth butterworth = new Butterworth();

    public Filter() {
        butterworth.bandPass(4, 1_000, 100, 80);
    }

    @Override
    public void step(Tick tick) {
        filtered = butterworth.filter(sample);
    }
}
