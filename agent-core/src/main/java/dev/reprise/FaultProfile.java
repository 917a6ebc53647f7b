package dev.reprise;

import java.time.Duration;
import java.util.List;

/**
 * How a core fails, as six mean times: what the agent assumes at first, and what it has learned since. All are counted
 * in the time that the core spends executing for the agent, since a fault is invisible in between. Immutable, so any
 * thread may use it.
 *
 * @param permanentInterval between new permanent faults
 * @param transientInterval between new transient faults
 * @param intermittentInterval between new intermittent faults
 * @param transientActive how long a transient fault lasts
 * @param intermittentActive how long an intermittent fault stays active
 * @param intermittentBenign how long an intermittent fault stays benign
 */
public record FaultProfile(
        Duration permanentInterval,
        Duration transientInterval,
        Duration intermittentInterval,
        Duration transientActive,
        Duration intermittentActive,
        Duration intermittentBenign) {

    /** The default prior: faults are rare, and most are short transients. */
    public static final FaultProfile DEFAULT = new FaultProfile(
            Duration.ofHours(100),
            Duration.ofHours(1),
            Duration.ofHours(10),
            Duration.ofNanos(20_000),
            Duration.ofNanos(50_000),
            Duration.ofNanos(200_000));

    /** Checks that every time is positive. */
    public FaultProfile {
        for (Duration mean : List.of(
                permanentInterval,
                transientInterval,
                intermittentInterval,
                transientActive,
                intermittentActive,
                intermittentBenign)) {
            if (mean.isNegative() || mean.isZero()) {
                throw new IllegalArgumentException("a mean time must be positive, but one is " + mean);
            }
        }
    }

    /** The same, with another {@link #permanentInterval()}. */
    public FaultProfile withPermanentInterval(Duration mean) {
        return new FaultProfile(
                mean, transientInterval, intermittentInterval, transientActive, intermittentActive, intermittentBenign);
    }

    /** The same, with another {@link #transientInterval()}. */
    public FaultProfile withTransientInterval(Duration mean) {
        return new FaultProfile(
                permanentInterval, mean, intermittentInterval, transientActive, intermittentActive, intermittentBenign);
    }

    /** The same, with another {@link #intermittentInterval()}. */
    public FaultProfile withIntermittentInterval(Duration mean) {
        return new FaultProfile(
                permanentInterval, transientInterval, mean, transientActive, intermittentActive, intermittentBenign);
    }

    /** The same, with another {@link #transientActive()}. */
    public FaultProfile withTransientActive(Duration mean) {
        return new FaultProfile(
                permanentInterval,
                transientInterval,
                intermittentInterval,
                mean,
                intermittentActive,
                intermittentBenign);
    }

    /** The same, with another {@link #intermittentActive()}. */
    public FaultProfile withIntermittentActive(Duration mean) {
        return new FaultProfile(
                permanentInterval, transientInterval, intermittentInterval, transientActive, mean, intermittentBenign);
    }

    /** The same, with another {@link #intermittentBenign()}. */
    public FaultProfile withIntermittentBenign(Duration mean) {
        return new FaultProfile(
                permanentInterval, transientInterval, intermittentInterval, transientActive, intermittentActive, mean);
    }
}
