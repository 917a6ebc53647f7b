package dev.reprise.bench;

import com.sun.management.ThreadMXBean;
import dev.reprise.RecoveryAgent;
import dev.reprise.Retry;
import dev.reprise.Task;
import dev.reprise.Verdict;
import dev.reprise.internal.runtime.Agent;
import dev.reprise.internal.runtime.Assembly;
import java.lang.management.ManagementFactory;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** The bytes that the task's thread allocates in each job, on each path, with a journal. */
final class Allocations {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    private static final int JOBS = 2_000;
    private static final int PASSES = 3;

    private Allocations() {}

    static Map<String, Double> measure() {
        Map<String, Double> bytes = new LinkedHashMap<>();
        Saboteur saboteur = new Saboteur();
        Task<?> task = saboteur.task(10, 4)
                .checkpointInterval(2)
                .retry(Retry.fixedCount(1))
                .build();
        try (Scene scene = new Scene();
                RecoveryAgent agent =
                        saboteur.agent(task).journal(scene.scratch()).start()) {
            agent.idle(agent.nanoTime());
            IntConsumer idle = micros -> agent.idle(agent.nanoTime() + 1_000L * micros);
            BiConsumer<String, BooleanSupplier> path = (name, job) -> bytes.put(name, perJob(name, job));
            path.accept("success", () -> agent.run(task) == Verdict.DELIVERED);
            path.accept("retry", () -> struck(saboteur, 3, 1, agent, task));
            path.accept("rollback", () -> struck(saboteur, 2, 1, agent, task));
            path.accept("restart", () -> {
                agent.clearQuarantine(0);
                return struck(saboteur, 3, 100, agent, task);
            });
            path.accept("diagnosis", () -> {
                agent.clearQuarantine(0);
                boolean recovered = struck(saboteur, 3, 100, agent, task);
                idle.accept(500);
                return recovered;
            });
            path.accept("test_task", () -> {
                idle.accept(50);
                return agent.run(task) == Verdict.DELIVERED;
            });
            saboteur.input = 2;
            path.accept("fail_safe", () -> agent.run(task) == Verdict.FAIL_SAFE);
        }
        saboteur.input = 0;
        bytes.put("full_ring", fullRing(saboteur, task));
        return bytes;
    }

    /** An agent without threads, whose ring nobody drains. */
    private static double fullRing(Saboteur saboteur, Task<?> task) {

        try (Scene scene = new Scene();
                Agent agent = new Assembly(saboteur.agent(task).journal(scene.scratch())).assemble()) {
            while (agent.health().journalLoss() == 0) {
                IntStream.range(0, JOBS).forEach(job -> agent.run(task));
            }
            return perJob("full_ring", () -> agent.run(task) == Verdict.DELIVERED);
        }
    }

    private static boolean struck(Saboteur saboteur, int afterSteps, int steps, RecoveryAgent agent, Task<?> task) {
        saboteur.strike(afterSteps, steps);
        Verdict verdict = agent.run(task);
        saboteur.strike(0, 0);
        return verdict == Verdict.RECOVERED;
    }

    /** The least of a few passes, since the JIT makes a class's string constants once, on the thread that runs it. */
    private static double perJob(String name, BooleanSupplier job) {
        long least = Long.MAX_VALUE;
        for (int pass = 0; pass < PASSES; pass++) {
            long before = THREADS.getCurrentThreadAllocatedBytes();
            for (int i = 0; i < JOBS; i++) {
                if (!job.getAsBoolean()) {
                    throw new IllegalStateException("a job did not take the path " + name);
                }
            }
            least = Math.min(least, THREADS.getCurrentThreadAllocatedBytes() - before);
        }
        return (double) least / JOBS;
    }
}
