package dev.reprise.injection;

import dev.reprise.injection.internal.model.FaultModel;
import dev.reprise.internal.base.text.Names;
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
        return with(share, model.aimed(), model.everyCore(), model.patterned());
    }

    /** The same, beginning while a job runs. Otherwise it begins at any time in the period, and a short one mostly misses. */
    public Fault aimed() {
        return with(model.activation(), true, model.everyCore(), model.patterned());
    }

    /**
     * The same on all cores at once, as from a flaw in their design or a sag in their supply. A second core is then no witness.
     *
     * @throws IllegalArgumentException unless it is a unit's fault
     */
    public Fault everyCore() {
        return ofUnit("everyCore").with(model.activation(), model.aimed(), true, model.patterned());
    }

    /**
     * The same, activated by a pattern of bits that the law's own operands have. The activation is then the share of random operands that have it.
     *
     * @throws IllegalArgumentException unless it is a unit's fault
     */
    public Fault pattern() {
        return ofUnit("pattern").with(model.activation(), model.aimed(), model.everyCore(), true);
    }

    private Fault ofUnit(String method) {
        if (!model.kind().strikesUnit()) {
            throw new IllegalArgumentException(
                    method + "() needs a permanent, transient or intermittent fault, but this is a "
                            + Names.of(model.kind()) + " fault");
        }
        return this;
    }

    private Fault with(double activation, boolean aimed, boolean everyCore, boolean patterned) {
        return new Fault(new FaultModel(
                model.kind(),
                activation,
                model.activeNanos(),
                model.benignNanos(),
                model.unit(),
                model.effect(),
                aimed,
                everyCore,
                patterned));
    }
}
