package dev.reprise.internal.state.commissioning;

import dev.reprise.Platform;
import dev.reprise.internal.state.replica.JobInputs;
import dev.reprise.internal.state.replica.Mapping;
import dev.reprise.internal.state.replica.ReplicaSet;
import java.util.Arrays;
import java.util.function.IntConsumer;

/** Measures a warm law, for recovery's first estimates. */
record Stopwatch(Platform platform, Mapping mapping, ReplicaSet replicas, JobInputs job) {
    private static final int LEAST_SAMPLES = 3;

    /** The time of one run, with the undo that a retry needs first. */
    long run(int samples, long until) {
        replicas.reset();
        return median(samples, until, round -> {
            replicas.discard(0);
            replicas.run(0, job);
        });
    }

    long median(int samples, long until, IntConsumer work) {
        long[] nanos = new long[samples];
        int count = 0;
        while (count < samples && (count < LEAST_SAMPLES || platform.nanoTime() - until < 0)) {
            long start = platform.nanoTime();
            work.accept(count);
            nanos[count++] = platform.nanoTime() - start;
        }
        Arrays.sort(nanos, 0, count);
        return nanos[count / 2];
    }

    /** For each step, the share of a run's time from there to the end. Each step counts at its quickest of a few runs. */
    float[] shareLeft() {
        long[] nanos = new long[mapping.steps()];
        Arrays.fill(nanos, Long.MAX_VALUE);
        for (int sample = 0; sample < LEAST_SAMPLES && nanos.length > 1; sample++) {
            replicas.undo(0);
            replicas.replica(0).writeInputs(job);
            for (int step = 0; step < nanos.length; step++) {
                long start = platform.nanoTime();
                replicas.replica(0).steps(job, step, step + 1);
                nanos[step] = Math.min(nanos[step], platform.nanoTime() - start + 1);
            }
        }
        double total = Arrays.stream(nanos).asDoubleStream().sum();
        float[] shares = new float[nanos.length];
        double left = 0;
        for (int step = nanos.length - 1; step >= 0; step--) {
            left += (double) nanos[step];
            shares[step] = (float) (left / total);
        }
        return shares;
    }
}
