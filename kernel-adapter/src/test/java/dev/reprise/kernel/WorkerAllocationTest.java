package dev.reprise.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.management.ThreadMXBean;
import dev.reprise.ControlLaw;
import dev.reprise.Health;
import dev.reprise.Output;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.Tick;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Counts every byte, in a JVM without C2, which makes a class's strings on the thread that runs it hot. */
class WorkerAllocationTest {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    static final class Counter implements ControlLaw {
        @Output
        long count;

        @Override
        public void step(Tick tick) {
            count++;
        }
    }

    @Test
    @Timeout(120)
    void neitherTheTasksThreadNorAWorkerAllocates() throws IOException {
        assumeTrue(Cores.detect().cores().length > 1, "needs two cores on Linux");
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        getClass().getName())
                .redirectErrorStream(true)
                .start();
        assertThat(new String(child.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                .containsPattern("PARALLEL, 1800 jobs, bytes \\[0(, 0){2,}]");
    }

    public static void main(String[] arguments) {
        Task<Counter> task = Task.of("counter", Counter::new)
                .period(Duration.ofSeconds(5))
                .frames(1, frame -> {})
                .build();
        try (RecoveryAgent agent = RecoveryAgent.builder().task(task).start()) {
            long[] ids = Stream.concat(
                            Thread.getAllStackTraces().keySet().stream()
                                    .filter(thread -> thread.getName().startsWith("reprise-worker")),
                            Stream.of(Thread.currentThread()))
                    .mapToLong(Thread::getId)
                    .toArray();
            run(agent, task, 300);
            long[] before = THREADS.getThreadAllocatedBytes(ids);
            before[ids.length - 1] = THREADS.getCurrentThreadAllocatedBytes();
            run(agent, task, 1_500);
            long own = THREADS.getCurrentThreadAllocatedBytes();
            long[] bytes = THREADS.getThreadAllocatedBytes(ids);
            bytes[ids.length - 1] = own;
            Arrays.setAll(bytes, thread -> bytes[thread] - before[thread]);
            Health.TaskHealth health = agent.health().task("counter");
            System.out.println(
                    health.placement() + ", " + health.delivered() + " jobs, bytes " + Arrays.toString(bytes));
        }
    }

    private static void run(RecoveryAgent agent, Task<?> task, int jobs) {
        for (int job = 0; job < jobs; job++) {
            agent.run(task);
            LockSupport.parkNanos(job % 10 == 0 ? 200_000 : 0);
        }
    }
}
