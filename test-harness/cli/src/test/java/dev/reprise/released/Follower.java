package dev.reprise.released;

import dev.reprise.ControlLaw;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Tick;

/** Takes a {@link Tracker}'s output through a link. Frozen: its fields and code must not change. */
public final class Follower implements ControlLaw {
    @Input(unit = "m")
    Tracker.Point goal = new Tracker.Point(0, 0);

    @Output(unit = "m/s")
    double speed;

    @Override
    public void step(Tick tick) {
        speed += (goal.x() - goal.y() - speed) * 20 * tick.elapsedSeconds();
    }
}
