package dev.reprise;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.runtime.AgentBuilder;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** What the world beyond the JVM is told. */
@Timeout(60)
class SupervisionTest implements Heartbeat {
    private final Stage stage = new Stage(1);
    private final List<String> told = new CopyOnWriteArrayList<>();
    private final Semaphore beats = new Semaphore(0);
    private final Task.Builder<Adder> adder = Adder.task(stage)
            .failSafe((law, failure) -> told.add(failure.cause() + " " + failure.job() + ' ' + law.sum));

    @Override
    public Duration interval() {
        return Duration.ofMillis(1);
    }

    @Override
    public void beat(Health.Role role) {
        beats.release();
    }

    @Override
    public void end() {
        told.add("end");
    }

    @Test
    void theHeartBeatsForTheVerdictsOfTheTasksThreadAlone() throws InterruptedException {
        Semaphore sensor = new Semaphore(1);
        Task<Adder> task = adder.sense(law -> sensor.acquireUninterruptibly()).build();
        RecoveryAgent agent = stage.builder(task).heartbeat(this).start();

        agent.run(task);
        beats.acquire();
        Thread stuck = new Thread(() -> agent.run(task));
        stuck.start();
        while (told.isEmpty()) {
            Thread.sleep(1);
        }
        agent.close();
        assertThat(beats.availablePermits())
                .as("beats but for the one verdict, through a whole hang-timeout")
                .isZero();
        assertThat(told).as("the silence is a failure").containsExactly("HANG 1 0.0");
        sensor.release();
        stuck.join();
    }

    @Test
    void closingCallsTheFailSafeUnlessToldNotToAndThenEndsTheHeartbeat() {
        Task<Adder> task = adder.build();
        for (AgentBuilder builder : List.of(stage.builder(task).failSafeOnClose(false), stage.builder(task))) {
            try (RecoveryAgent agent = builder.heartbeat(this).start()) {
                agent.run(task);
            }
        }
        assertThat(told).containsExactly("end", "CLOSED -1 1.0", "end");
    }

    @Test
    void aStandbyThatHasBeenSeenButDoesNotTakeOverIsNoReasonToLeaveTheActuatorRunning(@TempDir Path directory)
            throws IOException {
        Task<Adder> task = adder.build();
        try (RecoveryAgent agent = stage.builder(task).standby(directory).start();
                FileChannel pair = FileChannel.open(directory.resolve("pair"), StandardOpenOption.WRITE)) {
            agent.run(task);
            pair.write(
                    ByteBuffer.allocate(Long.BYTES)
                            .order(ByteOrder.LITTLE_ENDIAN)
                            .putLong(0, System.nanoTime()),
                    384);
            assertThat(agent.health().role()).isEqualTo(Health.Role.ACTIVE);
        }
        assertThat(told).containsExactly("CLOSED -1 1.0");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void soDoesSigterm() throws Exception {
        Process process = Jvm.start(false, SupervisionTest.class);
        assertThat(process.inputReader(UTF_8).lines().anyMatch("running"::equals))
                .isTrue();
        process.toHandle().destroy();
        assertThat(process.inputReader(UTF_8).lines()).containsExactly("CLOSED");
        assertThat(process.waitFor()).isEqualTo(128 + 15);
    }

    public static void main(String[] arguments) throws IOException {
        Task<Adder> task = Adder.task(new Stage(1))
                .failSafe((law, failure) -> System.out.println(failure.cause()))
                .build();
        RecoveryAgent.builder().task(task).start().run(task);
        System.out.println("running");
        System.in.read();
    }

    @Test
    void aProcessDoesNotLeaveItsPairWhileAnyFailSafeIsStillRunning(@TempDir Path directory) throws Exception {
        Semaphore entered = new Semaphore(0);
        Semaphore release = new Semaphore(0);
        Task<Adder> task = adder.failSafe((law, failure) -> {
                    entered.release();
                    release.acquireUninterruptibly();
                })
                .build();
        RecoveryAgent agent = stage.builder(task).standby(directory).start();
        agent.pause(task);
        entered.acquire();
        while (Thread.getAllStackTraces().keySet().stream()
                        .filter(thread -> thread.getName().equals("reprise-watchdog"))
                        .count()
                < 2) {
            Thread.sleep(5);
        }
        agent.close();

        assertThat(ByteBuffer.wrap(Files.readAllBytes(directory.resolve("pair")))
                        .getLong(Long.BYTES))
                .as("the active process, which a standby must now kill first")
                .isNotZero();
        release.release();
    }
}
