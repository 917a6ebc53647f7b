package com.example.cruise;

import com.example.cruise.CruiseController.Pedals;
import com.example.cruise.CruiseController.Wheels;
import dev.reprise.ControlLaw;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Tick;

/** Names the controller's inputs and outputs, so that Reprise can run it. */
public final class CruiseLaw implements ControlLaw {
    @Input(min = 0, max = 50, unit = "m/s")
    double wanted;

    @Input(min = 0, max = 70, unit = "m/s")
    Wheels wheels = new Wheels(0, 0);

    @Output(min = 0, max = 1)
    Pedals pedals = new Pedals(0, 0);

    private final CruiseController controller = new CruiseController();

    @Override
    public void step(Tick tick) {
        pedals = controller.update(wanted, wheels, tick.elapsedSeconds());
    }
}
