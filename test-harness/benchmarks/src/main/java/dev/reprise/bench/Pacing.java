package dev.reprise.bench;

import dev.reprise.Guard;
import dev.reprise.Placement;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.kernel.Cores;
import dev.reprise.kernel.Executive;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Loops at 1 kHz, where caches cool between jobs and the tail matters more than the mean. */
final class Pacing {
    private static final int RELEASES = 5_000;
    private static final int RELEASES_EACH_TURN = 250;
    private static final int WARMING_RUNS = 300_000;
    private static final long PERIOD_NANOS = 1_000_000;
    private static final List<String> CASES =
            List.of("bare", "by-hand", "resilience4j", "failsafe", "reprise", "journaled");
    private static final List<String> QUANTILES = List.of("50", "99", "99.9");

    private Pacing() {}

    /** The time of one warm job of each case, and its ratio to the bare step's at the same quantile. */
    static void jobs(int links) {
        try (Scene scene = new Scene()) {
            List<Runnable> cases = CASES.stream()
                    .map(name -> Cases.named(name + ':' + links, scene))
                    .toList();
            cases.forEach(work -> IntStream.range(0, WARMING_RUNS).forEach(run -> work.run()));
            long[][] nanos = new long[cases.size()][RELEASES];
            long release = System.nanoTime();
            for (int i = 0; i < RELEASES * cases.size(); i++) {
                int turn = i / RELEASES_EACH_TURN;
                Runnable work = cases.get(turn % cases.size());
                release = Math.max(release + PERIOD_NANOS, System.nanoTime());
                LockSupport.parkNanos(release - System.nanoTime());
                long start = System.nanoTime();
                work.run();
                nanos[turn % cases.size()][turn / cases.size() * RELEASES_EACH_TURN + i % RELEASES_EACH_TURN] =
                        System.nanoTime() - start;
            }
            for (String percent : QUANTILES) {
                Probes.print("paced_bare_us_p" + percent, micros(nanos[0], percent));
                for (int i = 1; i < nanos.length; i++) {
                    Probes.print(
                            "paced_" + CASES.get(i).replace('-', '_') + "_over_bare_p" + percent,
                            micros(nanos[i], percent) / micros(nanos[0], percent));
                }
            }
        }
    }

    /** What the scheduler, the priority and a busy neighbour on each core do to a loop. */
    static void executive(int links) throws InterruptedException {
        loop("executive", links, Placement.SAME_CORE, Executive::start);
        loop(
                "executive_no_spin",
                links,
                Placement.SAME_CORE,
                executive -> executive.spin(Duration.ZERO).start());
        ScheduledExecutorService scheduler = Executors.newSingleThreadScheduledExecutor();
        loop("scheduler", links, Placement.SAME_CORE, executive -> executive.startOn(scheduler));
        scheduler.shutdown();
        loop("cross_core", links, Placement.CROSS_CORE, Executive::start);
        AtomicBoolean busy = new AtomicBoolean(true);
        for (int i = 0; i < Runtime.getRuntime().availableProcessors(); i++) {
            new Thread(() -> {
                        while (busy.get()) {
                            Thread.onSpinWait();
                        }
                    })
                    .start();
        }
        try {
            loop("cross_core_loaded", links, Placement.CROSS_CORE, Executive::start);
            loop(
                    "cross_core_loaded_real_time",
                    links,
                    Placement.CROSS_CORE,
                    executive -> executive.realTime(1).start());
        } finally {
            busy.set(false);
        }
    }

    /** Jitter is how far each interval is from the period. Latency runs from sense to actuate. The first half warms up. */
    private static void loop(String name, int links, Placement placement, UnaryOperator<Executive> start)
            throws InterruptedException {
        long[] starts = new long[2 * RELEASES + 1];
        long[] ends = new long[starts.length];
        CountDownLatch left = new CountDownLatch(2 * RELEASES);
        Task<Work> task = Task.of("work", () -> new Work(links))
                .period(Duration.ofNanos(PERIOD_NANOS))
                .placement(placement)
                .guard(Guard.ON_ERROR)
                .sense(law -> starts[2 * RELEASES - (int) left.getCount()] = System.nanoTime())
                .actuate(law -> {
                    ends[2 * RELEASES - (int) left.getCount()] = System.nanoTime();
                    left.countDown();
                })
                .build();
        RecoveryAgent agent =
                RecoveryAgent.builder().task(task).platform(Cores.detect()).start();
        try (Executive executive = start.apply(Executive.of(agent, task))) {
            if (executive.limitation().isPresent()) {
                return;
            }
            left.await();
        }
        long[] jitter = IntStream.range(RELEASES, 2 * RELEASES)
                .mapToLong(i -> Math.abs(starts[i] - starts[i - 1] - PERIOD_NANOS))
                .toArray();
        long[] latency = IntStream.range(RELEASES, 2 * RELEASES)
                .mapToLong(i -> ends[i] - starts[i])
                .toArray();
        QUANTILES.forEach(percent -> Probes.print(name + "_jitter_us_p" + percent, micros(jitter, percent)));
        QUANTILES.forEach(percent -> Probes.print(name + "_latency_us_p" + percent, micros(latency, percent)));
    }

    private static double micros(long[] nanos, String percent) {
        return Probes.quantile(Arrays.stream(nanos).asDoubleStream(), Double.parseDouble(percent) / 100) / 1e3;
    }
}
