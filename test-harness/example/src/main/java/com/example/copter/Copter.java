package com.example.copter;

import dev.reprise.Outputs;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.kernel.Executive;
import dev.reprise.kernel.plan.Planner;
import dev.reprise.kernel.plan.PreemptivePlan;
import dev.reprise.kernel.plan.Timing;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;

/** An estimator at 200 Hz feeds a controller at 50 Hz, which feeds a mixer at 100 Hz. */
public final class Copter {
    private static final double GOAL = 0.3;

    private Copter() {}

    /** Takes the journal's directory, and flies for three seconds. */
    public static void main(String[] args) throws InterruptedException {
        List<Task<?>> tasks = tasks(new Airframe(1));
        RecoveryAgent.Builder builder = RecoveryAgent.builder().journal(Path.of(args[0]));
        tasks.forEach(builder::task);
        RecoveryAgent agent = builder.start();
        try (Executive executive = Executive.of(agent, plan(tasks), tasks).start()) {
            Thread.sleep(3_000);
            tasks.forEach(task -> System.out.println(
                    task + ": " + agent.health().task(task.name()).delivered() + " delivered, "
                            + executive.skipped(task) + " skipped"));
        }
    }

    /** A thread for each task, by rate, on two cores. */
    static PreemptivePlan plan(List<Task<?>> tasks) {
        Planner planner = new Planner();
        tasks.forEach(task -> planner.task(Timing.of(task, Duration.ofNanos(200_000))));
        return planner.planPreemptive(2);
    }

    /** What a display calls, on a thread of its own, to show the roll angle. */
    static Supplier<String> display(RecoveryAgent agent, Task<Estimator> estimator) {
        Outputs<Estimator> latest = agent.outputs(estimator);
        return () -> {
            latest.refresh();
            boolean fresh = latest.job() >= 0 && latest.ageNanos() < 1_000_000_000;
            return fresh ? "roll " + latest.law().roll : "no estimate";
        };
    }

    static List<Task<?>> tasks(Airframe airframe) {
        Task<Estimator> estimator = Task.of("estimator", Estimator::new)
                .period(Duration.ofMillis(5))
                .sense(airframe::read)
                .build();
        Task<Controller> controller = Task.of("controller", Controller::new)
                .period(Duration.ofMillis(20))
                .inputFrom(estimator, Duration.ofMillis(12), (from, to) -> {
                    to.roll = from.roll;
                    to.rate = from.rate;
                })
                .sense(law -> law.goal = GOAL)
                .build();
        Task<Mixer> mixer = Task.of("mixer", Mixer::new)
                .period(Duration.ofMillis(10))
                .inputFrom(controller, Duration.ofMillis(45), (from, to) -> to.torque = from.torque)
                .sense(law -> law.throttle = 0.5)
                .actuate(law -> airframe.drive(law.left, law.right))
                .failSafe((law, failure) -> airframe.drive(0.6, 0.6))
                .build();
        return List.of(estimator, controller, mixer);
    }
}
