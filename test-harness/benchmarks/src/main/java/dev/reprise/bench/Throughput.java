package dev.reprise.bench;

import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.Verdict;
import dev.reprise.kernel.Cores;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** How many more jobs two threads complete than one, on one agent. They take turns with one thread alone, in one JVM. */
final class Throughput {
    private static final int WARMING_ROUNDS = 20;
    private static final int ROUNDS = 40;
    private static final long TURN_NANOS = 30_000_000;
    private static final int JOBS_EACH_LOOK = 8;

    private Throughput() {}

    static void measure(int links) {
        try (Scene scene = new Scene()) {
            Probes.print("two_threads_over_one_bare", gain(() -> Cases.named("bare:" + links, scene)));
            Probes.print("two_threads_over_one_1us", gain(onOneAgent(scene, RecoveryAgent.builder(), links)));
            Probes.print(
                    "two_threads_over_one_10us_journaled",
                    gain(onOneAgent(scene, RecoveryAgent.builder().journal(scene.scratch()), 10 * links)));
        }
    }

    /** Gives the job of one task, and then that of another. */
    private static Supplier<Runnable> onOneAgent(Scene scene, RecoveryAgent.Builder builder, int links) {
        List<Task<Work>> tasks = Stream.of("one", "other")
                .map(name -> Cases.task(name, () -> new Work(links))
                        .sense(law -> law.measured = 0.5)
                        .build())
                .toList();
        tasks.forEach(builder::task);
        RecoveryAgent agent = scene.start(builder.platform(Cores.detect()));
        Iterator<Task<Work>> next = tasks.iterator();
        return () -> Cases.job(agent, next.next(), Verdict.DELIVERED);
    }

    private static double gain(Supplier<Runnable> jobs) {
        ExecutorService first = Executors.newSingleThreadExecutor();
        ExecutorService second = Executors.newSingleThreadExecutor();
        try {
            // Each on its own thread, so that the two share no cache line.
            Runnable one = CompletableFuture.supplyAsync(jobs, first).join();
            Runnable other = CompletableFuture.supplyAsync(jobs, second).join();
            double[] gains = new double[WARMING_ROUNDS + ROUNDS];
            for (int round = 0; round < gains.length; round++) {
                double alone = rate(one, first).join();
                gains[round] = rate(one, first)
                                .thenCombine(rate(other, second), Double::sum)
                                .join()
                        / alone;
            }
            return Probes.quantile(Arrays.stream(gains).skip(WARMING_ROUNDS), 0.5);
        } finally {
            first.shutdown();
            second.shutdown();
        }
    }

    private static CompletableFuture<Double> rate(Runnable job, Executor thread) {
        // The turn ends at the same time for both, so a thread that starts late gains nothing.
        long end = System.nanoTime() + TURN_NANOS;
        return CompletableFuture.supplyAsync(
                () -> {
                    double jobs = 0;
                    for (; System.nanoTime() - end < 0; jobs += JOBS_EACH_LOOK) {
                        for (int i = 0; i < JOBS_EACH_LOOK; i++) {
                            job.run();
                        }
                    }
                    return jobs;
                },
                thread);
    }
}
