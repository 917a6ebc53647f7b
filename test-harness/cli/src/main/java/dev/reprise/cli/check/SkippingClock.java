package dev.reprise.cli.check;

import dev.reprise.Platform;

/**
 * Real cores, and a clock that skips the time between jobs. A law that keeps a second of history then keeps as much as it would in
 * service, though its jobs run back to back. One thread skips, and workers read the time too.
 */
final class SkippingClock implements Platform {
    private final Platform machine;
    private volatile long skippedNanos;

    SkippingClock(Platform machine) {
        this.machine = machine;
    }

    void skipTo(long nanoTime) {
        skippedNanos = Math.max(skippedNanos, nanoTime - machine.nanoTime());
    }

    @Override
    public long nanoTime() {
        return machine.nanoTime() + skippedNanos;
    }

    @Override
    public int[] cores() {
        return machine.cores();
    }

    @Override
    public boolean moveTo(int core) {
        return machine.moveTo(core);
    }

    @Override
    public boolean isOn(int core) {
        return machine.isOn(core);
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
}
