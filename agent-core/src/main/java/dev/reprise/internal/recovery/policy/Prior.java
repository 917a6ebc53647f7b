package dev.reprise.internal.recovery.policy;

import dev.reprise.FaultProfile;
import java.time.Duration;
import java.util.List;

/**
 * What the estimator and the classifier assume.
 *
 * @param means the mean time of each {@link Rate}
 * @param weight how many observations each mean is worth
 * @param halfLife the running time after which an observation has lost half its weight; infinite to forget nothing
 * @param symptoms how many equally likely symptoms a new fault can have
 */
public record Prior(double[] means, double weight, double halfLife, int symptoms) {
    /** In nanoseconds. */
    public static Prior of(FaultProfile profile, double weight, Duration halfLife, int symptoms) {
        return new Prior(
                meansOf(profile).stream().mapToDouble(Prior::nanos).toArray(), weight, nanos(halfLife), symptoms);
    }

    /** The mean time of each {@link Rate}. */
    public static List<Duration> meansOf(FaultProfile profile) {
        return List.of(
                profile.permanentInterval(),
                profile.transientInterval(),
                profile.intermittentInterval(),
                profile.transientActive(),
                profile.intermittentActive(),
                profile.intermittentBenign());
    }

    /** The mean times of rates per nanosecond. */
    public static FaultProfile profileOf(double[] rates) {
        return new FaultProfile(
                mean(rates[0]), mean(rates[1]), mean(rates[2]), mean(rates[3]), mean(rates[4]), mean(rates[5]));
    }

    private static double nanos(Duration time) {
        return time.getSeconds() * 1e9 + time.getNano();
    }

    private static Duration mean(double rate) {
        return Duration.ofNanos(Math.max(1, Math.round(1 / rate)));
    }
}
