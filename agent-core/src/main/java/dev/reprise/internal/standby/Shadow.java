package dev.reprise.internal.standby;

import dev.reprise.OutputDifference;
import dev.reprise.internal.standby.os.OperatingSystem;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs a candidate's laws on the active process's inputs, as far as a tenth of the time allows, and compares the outputs. It only reads the state file. The standby's thread. */
final class Shadow {
    static final Shadow NONE = new Shadow();

    private static final int SHARE = 10;

    /** The most work that it saves up for. Jobs count only in runs of two or more, so it works in bursts. */
    private static final long BURST_NANOS = 10_000_000;

    private static final long LEAST_LOOK_NANOS = 200_000;
    private static final long STUCK_NANOS = 3_000_000_000L;

    long jobs;
    long failures;
    String trouble = "";

    private final @Nullable OperatingSystem system;
    private final List<TaskShadow> tasks;
    private final long lookNanos;
    private long lookedAt;
    private long savedNanos;
    private long mostSavedNanos = BURST_NANOS;
    private boolean resting;

    /** When the look that is under way counts as stuck, or 0. */
    private volatile long stuckAt;

    private Shadow() {
        system = null;
        tasks = List.of();
        lookNanos = PeerMonitor.LOOK_NANOS;
    }

    Shadow(OperatingSystem system, List<TaskMigration> migrations) {
        this.system = system;
        tasks = migrations.stream().map(TaskShadow::new).toList();
        lookedAt = system.nanoTime();
        savedNanos = BURST_NANOS;
        lookNanos = Math.max(
                LEAST_LOOK_NANOS,
                migrations.stream()
                        .mapToLong(task -> task.recorded.header.periodNanos() / 3)
                        .reduce(PeerMonitor.LOOK_NANOS, Math::min));
    }

    List<OutputDifference> differences() {
        return tasks.stream().flatMap(task -> task.differences.list().stream()).toList();
    }

    /** Any thread. */
    boolean isStuck() {
        long at = stuckAt;
        return at != 0 && system != null && system.nanoTime() - at > 0;
    }

    /** Runs each job that has ended since the last look, if it follows the one before. Returns when to look again. */
    long look() {
        if (system == null) {
            return lookNanos;
        }
        long start = system.nanoTime();
        savedNanos = Math.min(mostSavedNanos, savedNanos + (start - lookedAt) / SHARE);
        lookedAt = start;
        resting = resting ? savedNanos < mostSavedNanos : savedNanos <= 0;
        if (resting) {
            return PeerMonitor.LOOK_NANOS;
        }
        stuckAt = start + STUCK_NANOS;
        try {
            for (TaskShadow task : tasks) {
                task.look(start).ifPresent(failure -> {
                    jobs++;
                    failures += failure.isEmpty() ? 0 : 1;
                    trouble = failure.isEmpty() ? trouble : failure;
                });
            }
        } finally {
            stuckAt = 0;
        }
        long spent = system.nanoTime() - start;
        savedNanos -= spent;
        mostSavedNanos = Math.max(Math.max(BURST_NANOS, 3 * spent), mostSavedNanos - mostSavedNanos / 64);
        return lookNanos;
    }
}
