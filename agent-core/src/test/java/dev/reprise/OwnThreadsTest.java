package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.reprise.replay.Replay;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The agent's own threads, each case in a JVM of its own. */
@Timeout(120)
class OwnThreadsTest {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    private static volatile boolean stuck;
    private static volatile int hangs;
    private static volatile int heard;
    private static volatile Thread watchdog;
    private static Object[] ballast;

    @Test
    void healthShowsEachThreadUntilTheAgentHasClosed(@TempDir Path journal) {
        RecoveryAgent agent = RecoveryAgent.builder()
                .task(Adder.task(new Stage(1)).build())
                .journal(journal)
                .start();
        assertThat(agent.health().threads())
                .allMatch(thread -> thread.alive() && thread.errors() == 0)
                .extracting(Health.ThreadHealth::name)
                .containsExactly("reprise-watchdog", "reprise-background", "reprise-journal");

        agent.close();

        assertThat(agent.health().threads()).noneMatch(Health.ThreadHealth::alive);
        assertThat(agent.health().degraded()).isFalse();
    }

    @Test
    void aHangReachesTheFailSafeWhileTheHeapIsFullAndTheListenerAfterwards(@TempDir Path journal) throws IOException {
        assertThat(run("full", journal, "-Xmx40m")).contains("hangs 1, heard true, alive true");
    }

    @Test
    void theWatchdogAllocatesNothing(@TempDir Path journal) throws IOException {
        assertThat(run("allocation", journal, "-Xmx64m")).contains("allocated 0 bytes");
    }

    @ParameterizedTest
    @ValueSource(strings = {"listener", "fail-safe", "watchdog"})
    void aShutdownHookClosesTheAgentWithoutWaitingForTheThreadThatCalledExit(String caller, @TempDir Path journal)
            throws IOException {
        assertThat(run(caller, journal, "-Xmx64m")).contains("closed without giving up");
        assertThat(Replay.of(journal).run().notes()).noneMatch(note -> note.contains("was not closed"));
    }

    private static String run(String scene, Path journal, String heap) throws IOException {
        String options = "@" + Path.of(System.getProperty("reprise.root"), "config", "journal.jvm-options");
        return Jvm.output(
                Jvm.start(List.of(heap, "-XX:+UseSerialGC", options), OwnThreadsTest.class, scene, journal.toString()));
    }

    static final class Idle implements ControlLaw {
        @Input(min = 0, max = 1)
        double input;

        @Override
        public void step(Tick tick) {}
    }

    public static void main(String[] arguments) {
        String scene = arguments[0];
        Task<Idle> task = Task.of("idle", Idle::new)
                .period(Duration.ofMillis(10))
                .hangTimeout(scene.equals("fail-safe") ? Duration.ofMinutes(5) : Duration.ofMillis(200))
                .sense(law -> {
                    law.input = scene.equals("listener") || scene.equals("fail-safe") ? 2 : 0;
                    while (stuck) {
                        LockSupport.parkNanos(1_000_000);
                    }
                })
                .failSafe((law, failure) -> failSafe(scene, failure))
                .build();
        RecoveryAgent agent = RecoveryAgent.builder()
                .task(task)
                .journal(Path.of(arguments[1]))
                .onIncident(incident -> {
                    heard++;
                    exitIf(scene.equals("listener"));
                })
                .start();
        switch (scene) {
            case "full" -> hangInAFullHeap(agent, task);
            case "allocation" -> countAllocations(agent, task);
            default -> closeInAHook(agent, task, scene.equals("watchdog"));
        }
    }

    private static void failSafe(String scene, Failure failure) {
        exitIf(scene.equals("fail-safe") || scene.equals("watchdog"));
        watchdog = Thread.currentThread();
        hangs += failure.cause() == Failure.Cause.HANG ? 1 : 0;
        stuck = false;
    }

    private static void exitIf(boolean wanted) {
        if (wanted) {
            System.exit(0);
        }
    }

    private static void hang(RecoveryAgent agent, Task<?> task) {
        stuck = true;
        while (agent.run(task) == Verdict.SKIPPED) {
            LockSupport.parkNanos(1_000_000);
        }
    }

    private static void hangInAFullHeap(RecoveryAgent agent, Task<?> task) {
        // The test's own code must be linked by then.
        agent.run(task);
        hang(agent, task);
        while (heard == 0) {
            LockSupport.parkNanos(1_000_000);
        }
        hangs = 0;
        heard = 0;
        for (int size = 1 << 12; size > 0; ) {
            try {
                Object[] next = new Object[size];
                next[0] = ballast;
                ballast = next;
            } catch (OutOfMemoryError e) {
                size /= 16;
            }
        }
        hang(agent, task);
        LockSupport.parkNanos(200_000_000);
        int inFullHeap = hangs;
        ballast = null;
        while (heard == 0) {
            LockSupport.parkNanos(1_000_000);
        }
        boolean alive = agent.health().threads().stream().allMatch(Health.ThreadHealth::alive);
        System.out.println("hangs " + inFullHeap + ", heard " + (heard > 0) + ", alive " + alive);
    }

    private static void countAllocations(RecoveryAgent agent, Task<?> task) {
        hang(agent, task);
        LockSupport.parkNanos(100_000_000);
        Thread first = watchdog;
        long before = THREADS.getThreadAllocatedBytes(first.getId());
        hang(agent, task);
        LockSupport.parkNanos(100_000_000);
        System.out.println("allocated " + (THREADS.getThreadAllocatedBytes(first.getId()) - before) + " bytes");
    }

    private static void closeInAHook(RecoveryAgent agent, Task<?> task, boolean hang) {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            long start = System.nanoTime();
            agent.close();
            // Giving up takes 30 s.
            System.out.println(System.nanoTime() - start < 25_000_000_000L ? "closed without giving up" : "gave up");
        }));
        stuck = hang;
        agent.run(task);
        while (true) {
            LockSupport.park();
        }
    }

    /** A thread that keeps its interrupt flag cannot park, and so spins. */
    @Test
    void interruptsMakeNoThreadSpin(@TempDir Path journal) throws InterruptedException {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        try (RecoveryAgent agent = RecoveryAgent.builder()
                .task(Adder.task(new Stage(1)).build())
                .journal(journal)
                .start()) {
            List<Thread> own = Thread.getAllStackTraces().keySet().stream()
                    .filter(thread ->
                            !before.contains(thread) && thread.getName().startsWith("reprise-"))
                    .toList();
            assertThat(own).hasSize(3);
            own.forEach(Thread::interrupt);
            for (Thread thread : own) {
                for (int look = 0; look < 2_000 && thread.isInterrupted(); look++) {
                    Thread.sleep(5);
                }
                assertThat(thread.isInterrupted()).as(thread.getName()).isFalse();
            }
            assertThat(agent.health().threads()).allMatch(Health.ThreadHealth::alive);
        }
    }
}
