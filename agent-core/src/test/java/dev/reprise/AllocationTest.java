package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AllocationTest {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    private final Stage stage = new Stage(3);
    private int job;

    /**
     * In a new JVM, so that nothing but start-up has warmed it; and without C2, whose escape analysis could hide an
     * allocation, and which makes a class's string constants on the thread that first runs it hot.
     */
    @Test
    void theTasksThreadAllocatesNothingOnAnyPath(@TempDir Path journal) throws IOException {
        assertThat(Jvm.output(Jvm.start(true, AllocationTest.class, journal)))
                .contains(
                        "allocated 0 bytes",
                        "retried",
                        "rolled back",
                        "restarted on",
                        "diagnosis found",
                        "failed safe",
                        "in doubt");
    }

    public static void main(String[] arguments) {
        new AllocationTest().runJobs(Path.of(arguments[0]));
    }

    private void runJobs(Path journal) {
        Task.Builder<Adder> settings = Adder.task(stage, 6, 2)
                .checkpointInterval(2)
                .hangTimeout(Duration.ofMinutes(1))
                .sense(law -> law.input = job % 997 == 0 ? 11 : (job % 991 == 0 ? -10 : 1))
                .failSafe((law, failure) -> failure.signal());
        Task<?>[] tasks = {
            settings.build(),
            settings.name("cross").placement(Placement.CROSS_CORE).build(),
            settings.name("ted").protection(Protection.TED).guard(Guard.ALWAYS).build()
        };
        try (RecoveryAgent agent = stage.builder(tasks)
                .journal(journal)
                .testPeriod(Duration.ofMillis(100))
                .start()) {
            long before = THREADS.getCurrentThreadAllocatedBytes();
            for (job = 0; job < 100_000; job++) {
                if (job % 200 == 0) {
                    stage.fault(0, job % 7 * Stage.STEP_NANOS, job % 1_000 == 0 ? 5_000_000 : Stage.STEP_NANOS);
                } else if (job % 200 == 150) {
                    agent.clearQuarantine(0);
                    agent.reset(tasks[0]);
                }
                agent.run(tasks[job % tasks.length]);
                agent.idle(stage.now + (job % 10 == 0 ? 1_000_000 : 0));
            }
            long bytes = THREADS.getCurrentThreadAllocatedBytes() - before;
            System.out.println("allocated " + bytes + " bytes");
        }
        stage.incidents.stream()
                .map(incident -> incident.description().replaceAll("[\\d.]+", ""))
                .distinct()
                .forEach(System.out::println);
    }
}
