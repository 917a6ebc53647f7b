package com.example;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reprise.Protection;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.injection.Campaign;
import dev.reprise.injection.Fault;
import dev.reprise.injection.Plant;
import dev.reprise.kernel.Executive;
import dev.reprise.replay.Replay;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class ArmTest {
    @TempDir
    Path directory;

    static final class Motor implements Plant<Arm> {
        private double angle;

        @Override
        public void sense(Arm law) {
            law.mode = Arm.Mode.MOVE;
            law.goal = 1;
            law.angle = angle;
        }

        @Override
        public void actuate(Arm law) {
            angle += Math.max(-12, Math.min(12, law.volts)) * 0.005;
        }
    }

    @Test
    void survivesAPermanentFault() {
        Campaign.of(Arm.class)
                .task(task -> task.period(Duration.ofMillis(5)))
                .plant(seed -> new Motor())
                .fault(Fault.permanent().activation(0.1))
                .trials(500)
                .run()
                .assertNoWrongOutput();
    }

    @Test
    void wouldNotWithoutProtection() {
        Campaign<Arm> bare = Campaign.of(Arm.class).task(task -> task.protection(Protection.NONE));
        assertTrue(bare.plant(seed -> new Motor()).run().wrongOutput() > 100);
    }

    @Test
    void itsJournalReplaysAfterAKill() throws Exception {
        Path java = Path.of(System.getProperty("java.home"), "bin", "java");
        String flags = "@" + Path.of(System.getProperty("reprise.root"), "config", "journal.jvm-options");
        Process robot = new ProcessBuilder(
                        java.toString(),
                        flags,
                        "-cp",
                        System.getProperty("java.class.path"),
                        Robot.class.getName(),
                        directory.toString())
                .redirectErrorStream(true)
                .start();
        try (BufferedReader lines = robot.inputReader()) {
            assertTrue(lines.lines().anyMatch(line -> line.startsWith("enabled 3")));
        } finally {
            robot.destroyForcibly().waitFor();
        }
        Replay.Result result = Replay.of(directory).run();
        assertEquals(0, result.divergences(), result.first().toString());
        assertTrue(result.jobs() > 20);
    }

    @Test
    void takesItsSettingsFromAFile() throws IOException {
        Path file = Files.writeString(directory.resolve("agent.yaml"), "tasks: {arm: {placement: same-core}}");
        try (RecoveryAgent agent = Robot.configured(file)) {
            assertEquals(false, agent.health().degraded());
        }
    }

    @Test
    void runsBesideTheHeaterByAPlan() throws InterruptedException {
        CountDownLatch jobs = new CountDownLatch(5);
        Task<Arm> arm = Task.of("arm", Arm::new).period(Duration.ofMillis(5)).build();
        Task<Heater> heater = Task.of("heater", Heater::new)
                .period(Duration.ofMillis(10))
                .actuate(law -> jobs.countDown())
                .build();
        try (Executive executive = Robot.planned(arm, heater)) {
            jobs.await();
            assertTrue(executive.limitation().isEmpty());
        }
    }
}
