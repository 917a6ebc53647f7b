package dev.reprise.internal.base.concurrent;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import org.jspecify.annotations.Nullable;

/** The time for which the calling thread has run, as the JVM tells it. Any thread; it allocates nothing. */
public final class ThreadTime {
    /** Some systems count in ticks of milliseconds, which say nothing of one job. */
    private static final long COARSEST_NANOS = 20_000;

    private static final int READINGS = 200;
    private static final @Nullable ThreadMXBean THREADS = ifPrecise();

    private ThreadTime() {}

    /** -1 if it cannot be had. */
    public static long nanos() {
        return THREADS == null ? -1 : THREADS.getCurrentThreadCpuTime();
    }

    private static @Nullable ThreadMXBean ifPrecise() {
        try {
            ThreadMXBean threads = ManagementFactory.getThreadMXBean();
            long last = threads.getCurrentThreadCpuTime();
            for (int i = 0; i < READINGS; i++) {
                long now = threads.getCurrentThreadCpuTime();
                if (now > last && now - last < COARSEST_NANOS) {
                    return threads;
                }
                last = now;
            }
            return null;
        } catch (UnsupportedOperationException | LinkageError e) {
            return null;
        }
    }
}
