package dev.reprise.injection.internal.processor;

import dev.reprise.Platform;
import org.jspecify.annotations.Nullable;

/**
 * Real cores and the real clock, with a faulty unit on one core. Threads may run on several cores at once, since only one on the faulty core
 * follows the fault. The others disturb its count of operations, and the worst that this does is a look more or less.
 */
public final class RealProcessor extends Processor {
    /** Reading the clock costs as much as many operations. */
    private static final int OPERATIONS_EACH_LOOK = 64;

    private static final int SLOWEST_OPERATION_NANOS = 20;

    /** A fault's phases do not pass while the thread is away, so that a busy machine does not change what they strike. */
    private static final long LONGEST_GAP_NANOS = 50_000;

    private final Platform machine;
    /** Where each thread was last moved to. */
    @SuppressWarnings("ThreadLocalUsage") // A processor outlives the threads that run on it.
    private final ThreadLocal<int[]> place;

    private long lastReal;
    private long faultNanos;

    public RealProcessor(Platform machine) {
        this.machine = machine;
        lastReal = machine.nanoTime();
        int first = machine.cores()[0];
        place = ThreadLocal.withInitial(() -> new int[] {first});
    }

    @Override
    public void strike(@Nullable Strike next) {
        core = next == null ? core : next.core;
        super.strike(next);
    }

    @Override
    public long now() {
        long real = machine.nanoTime();
        faultNanos += Math.min(real - lastReal, LONGEST_GAP_NANOS);
        lastReal = real;
        return faultNanos;
    }

    @Override
    public int[] cores() {
        return machine.cores();
    }

    @Override
    public boolean moveTo(int target) {
        boolean moved = machine.moveTo(target);
        place.get()[0] = moved ? target : place.get()[0];
        checkAt = 0;
        return moved;
    }

    @Override
    public boolean isOn(int asked) {
        return machine.isOn(asked);
    }

    @Override
    public void release() {
        machine.release();
    }

    @Override
    public void release(Thread thread) {
        machine.release(thread);
    }

    @Override
    public boolean maySpin() {
        return machine.maySpin();
    }

    @Override
    public long nanoTime() {
        if (strike != null && isExposed()) {
            checkAt = 0;
        }
        return machine.nanoTime();
    }

    @Override
    public Runnable demotion() {
        return machine.demotion();
    }

    @Override
    boolean isExposed() {
        return strike == null || place.get()[0] == core;
    }

    @Override
    long look(long now) {
        if (strike == null) {
            return Long.MAX_VALUE / 2;
        }
        return Math.max(OPERATIONS_EACH_LOOK, (strike.nextChange() - now) / SLOWEST_OPERATION_NANOS);
    }
}
