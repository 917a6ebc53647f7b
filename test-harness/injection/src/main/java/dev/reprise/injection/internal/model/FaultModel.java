package dev.reprise.injection.internal.model;

import dev.reprise.injection.internal.processor.Effect;
import dev.reprise.injection.internal.processor.FaultUnit;
import org.jspecify.annotations.Nullable;

/**
 * The faults of one campaign. Each trial draws one from it.
 *
 * @param activation the share of operands that activate a unit's fault
 * @param activeNanos the mean of an exponential active phase; 0 for one spoiled result
 * @param benignNanos the same of an intermittent fault's benign phase
 * @param unit the unit struck, or null for any that the law uses
 * @param effect what happens to the bit, or null for any
 * @param aimed whether a fault begins while the job runs, and not at any time in the period
 * @param everyCore whether a unit's fault strikes all cores alike, at the same times
 * @param patterned whether a pattern in the operands' bits activates it, and not a share that is spread evenly over all operands
 */
public record FaultModel(
        Kind kind,
        double activation,
        long activeNanos,
        long benignNanos,
        @Nullable FaultUnit unit,
        @Nullable Effect effect,
        boolean aimed,
        boolean everyCore,
        boolean patterned) {
    public static final double DEFAULT_ACTIVATION = 0.5;
    public static final long DEFAULT_BENIGN_NANOS = 200_000;
    public static final long LEAST_BENIGN_NANOS = 1_000;

    /** The kinds of fault. */
    public enum Kind {
        TRANSIENT,
        INTERMITTENT,
        PERMANENT,
        /** One bit flips in a replica's state, or in any array that the agent keeps. */
        MEMORY,
        /** An operation never returns. */
        HANG,
        /** One bit flips in a real register of another process. No simulated trial has it. */
        REGISTER,
        /** The same in the law's compiled code, in one of its static constants, and anywhere in the heap that is in use. */
        CODE,
        CONSTANT,
        HEAP;

        /** Whether it strikes another process, in real time. */
        public boolean isReal() {
            return compareTo(REGISTER) >= 0;
        }

        public boolean strikesUnit() {
            return compareTo(PERMANENT) <= 0;
        }
    }

    public FaultModel {
        if (!(activation > 0 && activation <= 1)) {
            throw new IllegalArgumentException("activation must be above 0 and at most 1, but is " + activation);
        }
        if (activeNanos < 0 || benignNanos < LEAST_BENIGN_NANOS) {
            throw new IllegalArgumentException(
                    "the active time must not be negative, and the benign time must be at least 1us");
        }
    }

    /** Of one core, and with no pattern. */
    public FaultModel(
            Kind kind,
            double activation,
            long activeNanos,
            long benignNanos,
            @Nullable FaultUnit unit,
            @Nullable Effect effect,
            boolean aimed) {
        this(kind, activation, activeNanos, benignNanos, unit, effect, aimed, false, false);
    }

    public static FaultModel of(Kind kind) {
        return new FaultModel(
                kind,
                DEFAULT_ACTIVATION,
                kind == Kind.INTERMITTENT ? 50_000 : 20_000,
                DEFAULT_BENIGN_NANOS,
                null,
                null,
                false);
    }
}
