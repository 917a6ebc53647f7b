package dev.reprise.injection.internal.processor;

import java.util.random.RandomGenerator;

/** Exponential draws, which are the same on every JVM. */
public final class Exponential {
    private Exponential() {}

    public static double draw(RandomGenerator random, double mean) {
        return -mean * StrictMath.log(1 - random.nextDouble());
    }

    /** The length of a fault's phase. It is never 0, which would mean {@link Strike#ONE_RESULT}. */
    public static long phaseNanos(RandomGenerator random, long meanNanos) {
        return 1 + (long) draw(random, (double) meanNanos);
    }
}
