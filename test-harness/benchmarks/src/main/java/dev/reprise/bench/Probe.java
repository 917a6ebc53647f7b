package dev.reprise.bench;

import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.kernel.Cores;
import dev.reprise.kernel.Executive;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/** What JMH cannot time. Each probe runs in a new JVM, and prints its figures as lines of a name and a number. */
public final class Probe {
    private static final int RELEASES = 5_000;
    private static final long PERIOD_NANOS = 1_000_000;

    private Probe() {}

    /** Takes the probe's name, and the links of a 1 µs step. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        int links = Integer.parseInt(arguments[1]);
        switch (arguments[0]) {
            case "start" -> start(links);
            case "paced" -> paced(links);
            default -> epsilon(links);
        }
    }

    private static void start(int links) throws InterruptedException {
        Saboteur saboteur = new Saboteur();
        Task<?> task = saboteur.task(links, 1).build();
        long before = System.nanoTime();
        try (RecoveryAgent agent = saboteur.agent(task).start()) {
            print("start_ms", (double) (System.nanoTime() - before) / 1e6);
            agent.idle(agent.nanoTime());
            long[] nanos = new long[400];
            for (int i = 0; i < nanos.length; i++) {
                // As in a loop at 1 kHz, a few sound jobs come before each error.
                for (int job = 0; job < 5; job++) {
                    Thread.sleep(1);
                    saboteur.strike(0, job / 4);
                    long start = System.nanoTime();
                    agent.run(task);
                    nanos[i] = System.nanoTime() - start;
                }
            }
            print("first_recovery_over_warm", (double) nanos[0] / quantile(Arrays.copyOfRange(nanos, 300, 400), 0.5));
            System.gc();
            print(
                    "heap_mib",
                    (double) ManagementFactory.getMemoryMXBean()
                                    .getHeapMemoryUsage()
                                    .getUsed()
                            / (1 << 20));
        }
    }

    private static void paced(int links) throws InterruptedException {
        long[] starts = new long[2 * RELEASES];
        long[] latencies = new long[starts.length];
        int[] count = {0};
        CountDownLatch done = new CountDownLatch(starts.length);
        Task<Work> task = Task.of("work", () -> new Work(links))
                .period(Duration.ofNanos(PERIOD_NANOS))
                .sense(law -> starts[count[0] % starts.length] = System.nanoTime())
                .actuate(law -> {
                    latencies[count[0] % starts.length] = System.nanoTime() - starts[count[0]++ % starts.length];
                    done.countDown();
                })
                .build();
        Executive executive = Executive.of(
                        RecoveryAgent.builder()
                                .task(task)
                                .platform(Cores.detect())
                                .start(),
                        task)
                .start();
        done.await();
        executive.close();
        percentiles("latency_us", Arrays.copyOfRange(latencies, RELEASES, starts.length));
        percentiles("executive_jitter_us", jitter(starts));
        CountDownLatch scheduled = new CountDownLatch(starts.length);
        ScheduledExecutorService scheduler = new ScheduledThreadPoolExecutor(1);
        ScheduledFuture<?> releases = scheduler.scheduleAtFixedRate(
                () -> {
                    if (scheduled.getCount() > 0) {
                        starts[starts.length - (int) scheduled.getCount()] = System.nanoTime();
                        scheduled.countDown();
                    }
                },
                0,
                PERIOD_NANOS,
                TimeUnit.NANOSECONDS);
        scheduled.await();
        releases.cancel(false);
        scheduler.shutdown();
        percentiles("scheduler_jitter_us", jitter(starts));
    }

    /** How far each interval of the second half is from the period. A skipped release counts as a whole period. */
    private static long[] jitter(long[] starts) {
        return IntStream.range(RELEASES, starts.length)
                .mapToLong(i -> Math.abs(starts[i] - starts[i - 1] - PERIOD_NANOS))
                .toArray();
    }

    private static void epsilon(int links) throws IOException {
        try (Cases cases = new Cases(links)) {
            Runnable job = cases.named("journaled");
            for (int i = 0; i < 10_000_000; i++) {
                job.run();
            }
            print(
                    "epsilon_heap_mib_after_10m_jobs",
                    (double) ManagementFactory.getMemoryMXBean()
                                    .getHeapMemoryUsage()
                                    .getUsed()
                            / (1 << 20));
        }
    }

    private static void percentiles(String name, long[] nanos) {
        print(name + "_p50", quantile(nanos, 0.5) / 1e3);
        print(name + "_p99", quantile(nanos, 0.99) / 1e3);
        print(name + "_p99.9", quantile(nanos, 0.999) / 1e3);
        print(name + "_worst", quantile(nanos, 1) / 1e3);
    }

    private static double quantile(long[] values, double share) {
        return (double) Arrays.stream(values)
                .sorted()
                .skip((long) (share * (values.length - 1)))
                .findFirst()
                .orElseThrow();
    }

    private static void print(String name, double value) {
        System.out.println("figure " + name + ' ' + value);
    }
}
