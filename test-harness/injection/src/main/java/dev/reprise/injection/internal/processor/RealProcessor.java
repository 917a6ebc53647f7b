package dev.reprise.injection.internal.processor;

import dev.reprise.Platform;

/** Real cores and the real clock, with a faulty unit on one core. */
public final class RealProcessor extends Processor {
    /** Reading the clock costs as much as many operations. */
    private static final int OPERATIONS_EACH_LOOK = 64;

    private final Platform machine;
    private final long origin;

    public RealProcessor(Platform machine) {
        this.machine = machine;
        origin = machine.nanoTime();
        core = machine.cores()[0];
    }

    @Override
    public long now() {
        return machine.nanoTime() - origin;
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
    public void release() {
        machine.release();
    }

    @Override
    public long nanoTime() {
        return machine.nanoTime();
    }

    @Override
    long look(long now) {
        return strike != null && strike.core == core ? OPERATIONS_EACH_LOOK : Long.MAX_VALUE / 2;
    }
}
