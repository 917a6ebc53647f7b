package dev.reprise.bench;

import dev.reprise.injection.internal.live.BrakePair;
import dev.reprise.injection.internal.workload.Brake;
import java.io.IOException;
import java.time.Duration;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.DoubleStream;

/** A standby pair against starting the same application again: the brake at 1 kHz, in JVMs of its own. */
final class TakeoverProbe {
    private static final int ROUNDS = 15;
    private static final long LOOK_NANOS = 1_000_000;

    private TakeoverProbe() {}

    static void measure() throws IOException {
        double[] coldNanos = new double[ROUNDS];
        double[] gapNanos = new double[ROUNDS];
        SplittableRandom random = new SplittableRandom(1);
        for (int round = 0; round < ROUNDS; round++) {
            try (BrakePair pair = new BrakePair()) {
                pair.exchange(new Brake());
                long start = pair.add();
                run(pair, 100_000_000);
                coldNanos[round] = (double) (pair.firstOutputAt() - start);
                pair.add();
                run(pair, random.nextLong(500_000_000, 1_000_000_000));
                if (round == 0) {
                    run(pair, 3_000_000_000L);
                    Duration before = pair.standbyTime();
                    run(pair, 10_000_000_000L);
                    Probes.print(
                            "standby_percent_of_a_core",
                            (double) pair.standbyTime().minus(before).toMillis() / 100);
                }
                pair.killActive();
                run(pair, 300_000_000);
                if (pair.incidents().isEmpty() || pair.gaveWrongOutput()) {
                    throw new IllegalStateException("the standby did not go on from the state of its peer");
                }
                gapNanos[round] = (double) pair.longestGapNanos();
            }
        }
        double cold = Probes.quantile(DoubleStream.of(coldNanos), 0.5);
        double gap = Probes.quantile(DoubleStream.of(gapNanos), 0.5);
        Probes.print("cold_start_ms", cold / 1e6);
        Probes.print("takeover_gap_ms", gap / 1e6);
        Probes.print("takeover_over_cold_start", gap / cold);
    }

    private static void run(BrakePair pair, long nanos) {
        Brake signals = new Brake();
        for (long start = System.nanoTime(); System.nanoTime() - start < nanos; LockSupport.parkNanos(LOOK_NANOS)) {
            pair.exchange(signals);
        }
    }
}
