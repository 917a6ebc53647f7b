package dev.reprise.injection.internal.processor;

import static java.util.Objects.requireNonNull;

import dev.reprise.Platform;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The cores on which rewritten code runs. The agent sees only the {@link Platform}; the rewritten code sends every
 * result through {@link #result}. One thread at a time.
 */
public abstract class Processor implements Platform {
    /** From {@link #steadyFor}: no fault. */
    public static final Object SOUND = new Object();

    private static final FaultUnit[] UNITS = FaultUnit.values();
    private static final int UNIT_BITS = 0xf;

    /** How many operations have run, and the one at which {@link #check} is next due. */
    long operations;

    long checkAt;
    int core;

    boolean struck;

    @Nullable
    Strike strike;

    /** The ordinal of the unit that is faulty now on the present core, or -1. */
    private int faultyUnit = -1;

    private List<Strike> onEachCore = List.of();

    private int suspended;
    private long suspendedAt;

    private @Nullable Set<FaultUnit> used;

    Processor() {}

    /** Puts a fault in the place of any earlier one; null repairs the processor. */
    public void strike(@Nullable Strike next) {
        strike = next;
        onEachCore = List.of();
        checkAt = 0;
    }

    /** The same with a fault for each core, in order. They cannot share one, since parallel lanes each have their own time. */
    public void strikeEach(List<Strike> next) {
        strike(null);
        onEachCore = next;
    }

    /** The units that some work uses. */
    public Set<FaultUnit> unitsUsedBy(Runnable work) {
        Set<FaultUnit> units = EnumSet.noneOf(FaultUnit.class);
        used = units;
        checkAt = 0;
        try {
            work.run();
        } finally {
            used = null;
        }
        return units;
    }

    /** Until {@link #resume}, operations are sound and take no time. For class initialisers, and the harness itself. */
    public void suspend() {
        if (suspended++ == 0) {
            suspendedAt = operations;
            faultyUnit = -1;
            checkAt = Long.MAX_VALUE;
        }
    }

    public void resume() {
        if (--suspended == 0) {
            operations = suspendedAt;
            checkAt = 0;
        }
    }

    /** Counts one operation, and tells whether it is sure to be right. If not, {@link #result} must follow. */
    public final boolean sound(int code) {
        return ++operations < checkAt && (code & UNIT_BITS) != faultyUnit;
    }

    /** The result of one operation on the present core. The code is the operation, above its unit's ordinal. */
    public final long result(int code, long a, long b, long correct, int width) {
        if (!isExposed()) {
            return correct;
        }
        if (operations >= checkAt) {
            check(UNITS[code & UNIT_BITS]);
        }
        return (code & UNIT_BITS) == faultyUnit ? spoil(code >> 4, a, b, correct, width) : correct;
    }

    /**
     * What the next operations will all meet: {@link #SOUND}, or one fault that stays active. Null if that may change
     * among them.
     */
    public final @Nullable Object steadyFor(long count) {
        if (!isExposed()) {
            return SOUND;
        }
        if (operations + 1 >= checkAt) {
            // As the next operation would.
            operations++;
            check(null);
            operations--;
        }
        if (operations + count >= checkAt) {
            return null;
        }
        return faultyUnit < 0 ? SOUND : (requireNonNull(strike).endsWithResult() ? null : strike);
    }

    /** Counts operations that were not run. */
    public final void skip(long count) {
        operations += count;
    }

    /** Whether a fault has changed anything yet. */
    public final boolean struck() {
        return struck;
    }

    /** Counts a turn of a loop that does no arithmetic. */
    public final void loop() {
        if (++operations >= checkAt && isExposed()) {
            check(null);
        }
    }

    /** The time, which reading does not advance. */
    public abstract long now();

    /** Whether the calling thread is the one whose operations are followed. All others' are sound. */
    boolean isExposed() {
        return true;
    }

    /** Does what is due at this operation, and returns how many may run before the next look. */
    abstract long look(long now);

    /** How many operations have run. */
    public final long operations() {
        return suspended > 0 ? suspendedAt : operations;
    }

    final boolean isSuspended() {
        return suspended > 0;
    }

    void restart() {
        operations = 0;
        checkAt = 0;
        suspended = 0;

        struck = false;
        strike = null;
        onEachCore = List.of();
    }

    private void check(@Nullable FaultUnit unit) {
        if (suspended > 0) {
            return;
        }
        long now = now();
        strike = onEachCore.isEmpty() ? strike : onEachCore.get(core);
        Strike present = strike;
        faultyUnit = present != null && present.core == core && present.activeAt(now) ? present.unit.ordinal() : -1;
        checkAt = operations + look(now);
        if (used != null && unit != null) {
            used.add(unit);
        }
        checkAt = used == null ? checkAt : 0;
    }

    private long spoil(int operation, long a, long b, long correct, int width) {
        Strike present = requireNonNull(strike);
        long result = present.defect.apply(operation, a, b, correct, width);
        if (result != correct) {

            struck = true;
            if (present.endsWithResult()) {
                present.end(now());
                checkAt = 0;
            }
        }
        return result;
    }
}
