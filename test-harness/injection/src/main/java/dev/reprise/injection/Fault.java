package dev.reprise.injection;

import dev.reprise.injection.internal.model.FaultModel;
import java.time.Duration;

/**
 * The faults that a campaign injects, one in each trial. A fault of a unit spoils one bit of its results, as a fixed
 * function of the operands, so replicas on one core agree on the wrong answer. Immutable, so any thread may call it.
 */
public final class Fault {
    final FaultModel model;

    private Fault(FaultModel model) {
        this.model = model;
    }

    /** A unit fails, and stays faulty. */
    public static Fault permanent() {
        return new Fault(FaultModel.of(FaultModel.Kind.PERMANENT));
    }

    /** A unit fails once, for an exponential time with this mean. With zero, it spoils exactly one result. */
    public static Fault transientFor(Duration active) {
        return phases(FaultModel.Kind.TRANSIENT, active.toNanos(), FaultModel.DEFAULT_BENIGN_NANOS);
    }

    /** A unit fails and works by turns, for exponential times with these means. */
    public static Fault intermittent(Duration active, Duration benign) {
        return phases(FaultModel.Kind.INTERMITTENT, active.toNanos(), benign.toNanos());
    }

    /** One bit flips in a replica's state, or in any array that the agent keeps. */
    public static Fault memory() {
        return new Fault(FaultModel.of(FaultModel.Kind.MEMORY));
    }

    /** An operation never returns. */
    public static Fault hang() {
        return new Fault(FaultModel.of(FaultModel.Kind.HANG));
    }

    private static Fault phases(FaultModel.Kind kind, long activeNanos, long benignNanos) {
        return new Fault(
                new FaultModel(kind, FaultModel.DEFAULT_ACTIVATION, activeNanos, benignNanos, null, null, false));
    }

    /** The same, activated by this share of all operands. The default is a half. */
    public Fault activation(double share) {
        return new Fault(new FaultModel(
                model.kind(),
                share,
                model.activeNanos(),
                model.benignNanos(),
                model.unit(),
                model.effect(),
                model.aimed()));
    }

    /** The same, beginning while a job runs. Otherwise it begins at any time in the period, and a short one mostly misses. */
    public Fault aimed() {
        return new Fault(new FaultModel(
                model.kind(),
                model.activation(),
                model.activeNanos(),
                model.benignNanos(),
                model.unit(),
                model.effect(),
                true));
    }
}
