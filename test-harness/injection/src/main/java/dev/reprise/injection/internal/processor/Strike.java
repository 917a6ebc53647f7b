package dev.reprise.injection.internal.processor;

import java.util.function.LongSupplier;

/** A fault of one unit on one core, and the times when it is active. */
public final class Strike {
    /** A phase that never ends. */
    public static final long FOR_EVER = Long.MAX_VALUE / 4;

    /** An active phase that ends with the first result that it spoils. */
    public static final long ONE_RESULT = 0;

    /** A start at the core's next operation. */
    public static final long AT_NEXT_USE = Long.MIN_VALUE;

    public final FaultUnit unit;

    final int core;
    final Defect defect;

    private final LongSupplier activeNanos;
    private final LongSupplier benignNanos;
    private boolean active;
    private boolean oneResult;
    private long nextChange;

    /** The two suppliers give the length of each phase in turn. */
    public Strike(
            int core, FaultUnit unit, Defect defect, long start, LongSupplier activeNanos, LongSupplier benignNanos) {
        this.core = core;
        this.unit = unit;
        this.defect = defect;
        this.activeNanos = activeNanos;
        this.benignNanos = benignNanos;
        nextChange = start;
    }

    /** A fault that is active from its start, for good. */
    public static Strike permanent(int core, FaultUnit unit, Defect defect, long start) {
        return new Strike(core, unit, defect, start, () -> FOR_EVER, () -> FOR_EVER);
    }

    /** Asked on the fault's own core only, with times that never go back. */
    boolean activeAt(long now) {
        nextChange = nextChange == AT_NEXT_USE ? now : nextChange;
        while (nextChange <= now) {
            active = !active;
            long length = active ? activeNanos.getAsLong() : Math.max(1, benignNanos.getAsLong());
            oneResult = active && length == ONE_RESULT;
            nextChange += oneResult ? FOR_EVER : length;
        }
        return active;
    }

    long nextChange() {
        return nextChange;
    }

    boolean endsWithResult() {
        return oneResult;
    }

    void end(long now) {
        nextChange = now;
    }
}
