package dev.reprise.released;

import dev.reprise.ControlLaw;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Tick;

/**
 * Six steps. Its acceptance test notices an error of 1 to 4 that many steps later, less one, and misses any other. Frozen:
 * its fields and code must not change.
 */
public final class Pipeline implements ControlLaw {
    @Input(min = -100, max = 100)
    int feed;

    @Output
    long total;

    private int noticedAt = Integer.MAX_VALUE;

    @Override
    public int steps() {
        return 6;
    }

    @Override
    public void step(Tick tick) {
        int upset = Upsets.next();
        total += feed + upset;
        if (upset >= 1 && upset <= 4) {
            noticedAt = Math.min(noticedAt, tick.step() + upset - 1);
        }
    }

    @Override
    public boolean accept(Tick tick) {
        return tick.step() < noticedAt;
    }
}
