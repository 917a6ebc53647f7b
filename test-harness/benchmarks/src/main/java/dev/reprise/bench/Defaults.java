package dev.reprise.bench;

import dev.reprise.Guard;
import dev.reprise.Health;
import dev.reprise.Platform;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** What tasks with no settings cost a host that has a loop of its own, at 100 Hz. */
final class Defaults {
    private static final Duration PERIOD = Duration.ofMillis(10);
    private static final int TASKS = 100;
    private static final int RELEASES_EACH_TURN = 10;
    private static final int WARMING_ROUNDS = 40;
    private static final int ROUNDS = 60;
    private static final int HOST_RELEASES = 3_000;
    private static final long BUSY_NANOS = 500_000_000;

    private Defaults() {}

    /** The share of the loop's time that the guards of 100 tasks take: how much longer a cycle is than with no guard. */
    static void guardShare(int links) {
        Probes.print("defaults_guard_share_of_100_tasks", guardShare(links, RecoveryAgent::builder));
        Probes.print(
                "defaults_guard_share_of_100_tasks_on_one_core",
                guardShare(links, () -> RecoveryAgent.builder().platform(Platform.unpinned())));
    }

    private static double guardShare(int links, Supplier<RecoveryAgent.Builder> builder) {
        try (Scene scene = new Scene()) {
            Runnable guarded = cycle(scene, builder.get(), links, Guard.AUTO);
            Runnable unguarded = cycle(scene, builder.get(), links, Guard.NEVER);
            double[] shares = new double[WARMING_ROUNDS + ROUNDS];
            Arrays.setAll(
                    shares, round -> busyShare(guarded, RELEASES_EACH_TURN) - busyShare(unguarded, RELEASES_EACH_TURN));
            return Probes.quantile(Arrays.stream(shares).skip(WARMING_ROUNDS), 0.5);
        }
    }

    /** One job of each task. */
    private static Runnable cycle(Scene scene, RecoveryAgent.Builder builder, int links, Guard guard) {
        List<Task<Work>> tasks = IntStream.range(0, TASKS)
                .mapToObj(i -> task("work" + i, links).guard(guard).build())
                .toList();
        tasks.forEach(builder::task);
        RecoveryAgent agent = scene.start(builder);
        return () -> tasks.forEach(agent::run);
    }

    /** The share of a 10 µs step's jobs that are late or fail safe, from the first on, while another thread is busy for half of each second. */
    static void inAHostsLoop(int links) {
        Thread neighbour = new Thread(() -> {
            while (!Thread.currentThread().isInterrupted()) {
                for (long start = System.nanoTime(); System.nanoTime() - start < BUSY_NANOS; ) {
                    Thread.onSpinWait();
                }
                LockSupport.parkNanos(BUSY_NANOS);
            }
        });
        try (Scene scene = new Scene()) {
            Task<Work> task = task("work", 10 * links).build();
            RecoveryAgent agent = scene.start(RecoveryAgent.builder().task(task));
            neighbour.start();
            busyShare(() -> agent.run(task), HOST_RELEASES);
            Health.TaskHealth health = agent.health().task("work");
            Probes.print(
                    "defaults_host_late_or_failed_share",
                    (double) (health.late() + health.failSafes()) / HOST_RELEASES);
            Probes.print("defaults_host_fallback_share", (double) health.fallbacks() / HOST_RELEASES);
        } finally {
            neighbour.interrupt();
        }
    }

    private static Task.Builder<Work> task(String name, int links) {
        return Task.of(name, () -> new Work(links)).period(PERIOD).sense(law -> law.measured = 0.5);
    }

    /** Runs a cycle at each of so many releases, and returns the share of the time that this took. */
    private static double busyShare(Runnable cycle, int releases) {
        long first = System.nanoTime();
        long busy = 0;
        for (int release = 0; release < releases; release++) {
            LockSupport.parkNanos(PERIOD.toNanos() - (System.nanoTime() - first) % PERIOD.toNanos());
            long start = System.nanoTime();
            cycle.run();
            busy += System.nanoTime() - start;
        }
        return (double) busy / (double) (System.nanoTime() - first);
    }
}
