package dev.reprise.internal.cores;

import dev.reprise.Platform;

/** The platform's time, counted from the agent's start, or from that of the agent whose state it took over. Any thread. */
public final class Clock {
    private final Platform platform;
    private final boolean knowsThreadTime;
    private volatile long origin;

    public Clock(Platform platform) {
        this.platform = platform;
        origin = platform.nanoTime();
        knowsThreadTime = threadNanos() >= 0;
    }

    public long now() {
        return platform.nanoTime() - origin;
    }

    /** The time, for a verdict that must be given even if the platform's clock throws. */
    public long nowOr(long fallback) {
        try {
            return now();
        } catch (Throwable e) {
            return fallback;
        }
    }

    /** The agent's time for one of the platform's, no further off than a sum can bear. */
    public long timeOf(long platformNanos) {
        long time = platformNanos == Long.MAX_VALUE ? platformNanos : platformNanos - origin;
        return Math.max(-1L << 60, Math.min(time, 1L << 60));
    }

    /** How long the calling thread has run, or -1. */
    long threadNanos() {
        try {
            return platform.threadNanos();
        } catch (Throwable e) {
            return -1;
        }
    }

    boolean knowsThreadTime() {
        return knowsThreadTime;
    }

    public void pauseUntil(long time) {
        platform.pauseUntil(origin + time);
    }

    /** The platform's time for one of the agent's. */
    public long platformTime(long time) {
        return origin + time;
    }

    /** One thread, before any job. */
    public void set(long time) {
        origin = platform.nanoTime() - time;
    }
}
