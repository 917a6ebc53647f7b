package com.example.copter;

import dev.reprise.Task;
import dev.reprise.injection.system.TaskSystem;
import java.util.List;

public final class SimulatedCopter implements TaskSystem {
    @Override
    public List<Task<?>> tasks(long seed) {
        return Copter.tasks(new Airframe(seed));
    }
}
