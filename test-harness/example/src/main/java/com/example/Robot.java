package com.example;

import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.config.Configuration;
import dev.reprise.kernel.Executive;
import dev.reprise.kernel.Heartbeats;
import dev.reprise.kernel.plan.Plan;
import dev.reprise.kernel.plan.Planner;
import dev.reprise.kernel.plan.Timing;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** Runs an {@link Arm} against a simulated motor, with a journal, until it is killed. */
public final class Robot {
    private volatile Arm.Mode mode = Arm.Mode.OFF;
    private volatile double gain = 20;
    private double angle;

    private Robot() {}

    /** Takes the journal's directory. */
    public static void main(String[] args) throws InterruptedException {
        Robot robot = new Robot();
        Task<Arm> arm = robot.arm().build();
        RecoveryAgent agent = RecoveryAgent.builder()
                .task(arm)
                .journal(Path.of(args[0]))
                .onIncident(System.out::println)
                .start();
        try (Executive executive = Executive.of(agent, arm).start()) {
            for (int enabled = 1; enabled < 1_000; enabled++) {
                robot.mode = Arm.Mode.OFF;
                agent.reset(arm);
                robot.gain = 10 + enabled % 20;
                robot.mode = Arm.Mode.MOVE;
                Thread.sleep(500);
                System.out.println("enabled " + enabled + ", skipped " + executive.skipped(arm));
            }
        }
    }

    private Task.Builder<Arm> arm() {
        return Task.of("arm", Arm::new)
                .period(Duration.ofMillis(5))
                .sense(law -> {
                    law.mode = mode;
                    law.gain = gain;
                    law.goal = 1;
                    law.angle = angle;
                })
                .samples((law, job) -> {
                    law.mode = Arm.Mode.values()[job / 10 % 3];
                    law.goal = job % 5 * 0.5;
                })
                .actuate(law -> angle += law.volts * 0.005)
                .failSafe((law, failure) -> mode = failure.consecutive() > 3 ? Arm.Mode.OFF : mode);
    }

    /** The same arm, with its settings from a file. */
    static RecoveryAgent configured(Path path) {
        Robot robot = new Robot();
        Configuration file = Configuration.read(path);
        Task<Arm> arm = file.task(robot.arm());
        return file.agent(RecoveryAgent.builder().task(arm)).start();
    }

    /** One of a pair of processes. */
    static RecoveryAgent paired(Task<Arm> arm, Runnable openDevices) {
        return RecoveryAgent.builder()
                .task(arm)
                .standby(Path.of("/run/arm"))
                .onActive(openDevices)
                .start();
    }

    /** Under systemd, on a board that restarts if the loop stops. */
    static RecoveryAgent supervised(Task<Arm> arm) {
        return RecoveryAgent.builder()
                .task(arm)
                .heartbeat(Heartbeats.systemd())
                .heartbeat(Heartbeats.watchdogDevice(Path.of("/dev/watchdog"), Duration.ofSeconds(1)))
                .start();
    }

    /** Two tasks, by a plan. */
    static Executive planned(Task<Arm> arm, Task<Heater> heater) {
        Plan plan = new Planner()
                .task(Timing.of(arm, Duration.ofNanos(200_000)))
                .task(Timing.measure(heater))
                .plan();
        RecoveryAgent agent = RecoveryAgent.builder().task(arm).task(heater).start();

        return Executive.of(agent, plan, List.of(arm, heater)).start();
    }
}
