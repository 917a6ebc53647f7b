package dev.reprise.libraries;

import dev.reprise.Platform;

/** Three cores in virtual time. Only the thread that made it moves the clock, so a run depends on its seed alone. */
final class Board implements Platform {
    private static final long READ_NANOS = 2_000;
    private static final long STEP_NANOS = 200_000;
    private static final long MOVE_NANOS = 20_000;

    private final Thread owner = Thread.currentThread();
    private volatile long now;
    private int core;

    /** Takes the time of one step, and tells which core ran it. */
    int step() {
        now += STEP_NANOS;
        return core;
    }

    @Override
    public int[] cores() {
        return new int[] {0, 1, 2};
    }

    @Override
    public boolean moveTo(int target) {
        now += target == core ? 0 : MOVE_NANOS;
        core = target;
        return true;
    }

    @Override
    public boolean isOn(int asked) {
        return asked == core;
    }

    @Override
    public long nanoTime() {
        if (Thread.currentThread() == owner) {
            now += READ_NANOS;
        }
        return now;
    }

    @Override
    public void pauseUntil(long nanoTime) {
        now = Math.max(now, nanoTime);
    }
}
