package dev.reprise.cli.check;

import com.sun.management.ThreadMXBean;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Times a series of jobs on one thread, and counts what they allocate. It goes on, a window at a time, until the JIT has left a window
 * alone or the time is up, and only the latest jobs count.
 */
final class Meter {
    private static final int LEAST_JOBS = 100;
    private static final int MOST_COUNTED = 20_000;
    private static final long WINDOW_MILLIS = 400;

    /** The JIT has not looked at code that ran less often, so its silence means nothing. */
    private static final int JOBS_TO_COMPILE = 10_000;

    private final @Nullable ThreadMXBean threads =
            ManagementFactory.getThreadMXBean() instanceof ThreadMXBean bean && bean.isThreadAllocatedMemorySupported()
                    ? bean
                    : null;
    private final long[] nanos = new long[MOST_COUNTED];
    private final long[] bytes = new long[MOST_COUNTED];
    private final long until;
    private long windowEnd = System.nanoTime() + WINDOW_MILLIS * 1_000_000;
    private long compilingMillis = compilingMillis();
    private long tried;
    private long kept;
    private long startNanos;
    private long startBytes;

    Meter(long budgetNanos) {
        until = System.nanoTime() + budgetNanos;
    }

    /** Whether to run another job. */
    boolean next() {
        long now = System.nanoTime();
        boolean settled = false;
        if (now - windowEnd >= 0) {
            long before = compilingMillis;
            compilingMillis = compilingMillis();
            settled = tried >= JOBS_TO_COMPILE && compilingMillis - before < WINDOW_MILLIS / 20;
            windowEnd = now + WINDOW_MILLIS * 1_000_000;
        }
        return ++tried <= LEAST_JOBS || (!settled && now - until < 0);
    }

    void start() {
        startBytes = allocated();
        startNanos = System.nanoTime();
    }

    /** A job that failed is never stopped, and so does not count. */
    void stop() {
        long took = System.nanoTime() - startNanos;
        int slot = (int) (kept++ % MOST_COUNTED);
        nanos[slot] = took;
        bytes[slot] = allocated() - startBytes;
    }

    /** Null if no job counted. */
    @Nullable
    Cost cost() {
        if (kept == 0) {
            return null;
        }
        long[] warm = new long[(int) Math.min(MOST_COUNTED, (kept + 1) / 2)];
        long allocated = 0;
        for (int i = 0; i < warm.length; i++) {
            int slot = (int) ((kept - 1 - i) % MOST_COUNTED);
            warm[i] = nanos[slot];
            allocated += bytes[slot];
        }
        Arrays.sort(warm);
        return new Cost(
                warm[warm.length / 2], warm[warm.length * 99 / 100], threads == null ? -1 : allocated / warm.length);
    }

    private long allocated() {
        return threads == null ? 0 : threads.getCurrentThreadAllocatedBytes();
    }

    private static long compilingMillis() {
        CompilationMXBean jit = ManagementFactory.getCompilationMXBean();
        return jit != null && jit.isCompilationTimeMonitoringSupported() ? jit.getTotalCompilationTime() : 0;
    }
}
