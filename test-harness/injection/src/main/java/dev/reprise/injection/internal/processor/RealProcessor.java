package dev.reprise.injection.internal.processor;

import dev.reprise.Platform;

/** Real cores and the real clock, with a faulty unit on one core. */
public final class RealProcessor extends Processor {
    /** Reading the clock costs as much as many operations. */
    private static final int OPERATIONS_EACH_LOOK = 64;

    private static final int SLOWEST_OPERATION_NANOS = 20;

    /** A fault's phases do not pass while the thread is away, so that a busy machine does not change what they strike. */
    private static final long LONGEST_GAP_NANOS = 50_000;

    private final Platform machine;
    private long lastReal;
    private long faultNanos;

    public RealProcessor(Platform machine) {
        this.machine = machine;
        lastReal = machine.nanoTime();
        core = machine.cores()[0];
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
        core = moved ? target : core;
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
        // Any thread reads the clock, and the worst that a race does is one look more or less.
        checkAt = 0;
        return machine.nanoTime();
    }

    @Override
    long look(long now) {
        if (strike == null || strike.core != core) {
            return Long.MAX_VALUE / 2;
        }
        return Math.max(OPERATIONS_EACH_LOOK, (strike.nextChange() - now) / SLOWEST_OPERATION_NANOS);
    }
}
