package com.example.cruise;

import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.kernel.Executive;
import java.nio.file.Path;
import java.time.Duration;

/** Drives the car until it is killed. Start it twice, and the second process stands by; or is a candidate, if it is another version. */
public final class Main {
    private Main() {}

    /** Takes the journal's directory, and the directory that the two processes share. */
    public static void main(String[] args) throws InterruptedException {
        Car car = new Car();
        Task<CruiseLaw> cruise = Task.of("cruise", CruiseLaw::new)
                .period(Duration.ofMillis(20))
                .sense(law -> {
                    law.wanted = 25;
                    law.wheels = car.wheels();
                })
                .actuate(law -> car.press(law.pedals))
                .failSafe((law, failure) -> car.coast())
                .build();
        RecoveryAgent agent = RecoveryAgent.builder()
                .task(cruise)
                .journal(Path.of(args[0]))
                .standby(Path.of(args[1]))
                .takeoverAfter(Duration.ofSeconds(5))
                .candidate(true)
                .start();
        Executive.of(agent, cruise).start();
        while (!agent.isClosed()) {
            Thread.sleep(1_000);
            System.out.println(
                    agent.health().role() + ": " + agent.health().task("cruise").delivered() + " jobs delivered");
        }
    }
}
