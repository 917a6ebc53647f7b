package com.example.copter;

import dev.reprise.Placement;
import dev.reprise.Task;
import java.time.Duration;
import java.util.List;

/** An estimator at 200 Hz feeds a controller at 50 Hz, which feeds a mixer at 100 Hz. */
public final class Copter {
    static final double GOAL = 0.3;

    private Copter() {}

    static List<Task<?>> tasks(Airframe airframe) {
        Task<Estimator> estimator = Task.of("estimator", Estimator::new)
                .period(Duration.ofMillis(5))
                .placement(Placement.CROSS_CORE)
                .sense(airframe::read)
                .build();
        Task<Controller> controller = Task.of("controller", Controller::new)
                .period(Duration.ofMillis(20))
                .placement(Placement.CROSS_CORE)
                .inputFrom(estimator, Duration.ofMillis(12), (from, to) -> {
                    to.roll = from.roll;
                    to.rate = from.rate;
                })
                .sense(law -> law.goal = GOAL)
                .build();
        Task<Mixer> mixer = Task.of("mixer", Mixer::new)
                .period(Duration.ofMillis(10))
                .placement(Placement.CROSS_CORE)
                .inputFrom(controller, Duration.ofMillis(45), (from, to) -> to.torque = from.torque)
                .sense(law -> law.throttle = 0.5)
                .actuate(law -> airframe.drive(law.left, law.right))
                .failSafe((law, failure) -> airframe.drive(0.6, 0.6))
                .build();
        return List.of(estimator, controller, mixer);
    }
}
