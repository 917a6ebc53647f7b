package dev.reprise.internal.agent;

import dev.reprise.Health;
import dev.reprise.Task;
import dev.reprise.internal.handoff.Gate;
import dev.reprise.internal.handoff.Published;
import dev.reprise.internal.law.Commission;
import dev.reprise.internal.law.Mapping;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** What other threads see of a task, and what they ask of it. */
final class TaskStatus {
    // The published words.
    static final int JOB = 0;
    static final int STARTED_AT = 1;
    static final int DELIVERED = 2;
    static final int RECOVERED = 3;
    static final int LATE = 4;
    static final int WORST_LATENCY = 5;
    static final int OUTPUTS = 6;

    final Task<?> task;
    final Mapping mapping;
    final Gate gate = new Gate();
    final Published published;

    // The watchdog adds to these too.
    final AtomicLong failSafes = new AtomicLong();
    final AtomicLong failuresInARow = new AtomicLong();

    /** What a fail-safe threw, until the background thread has logged it. */
    final AtomicReference<@Nullable Throwable> failSafeThrew = new AtomicReference<>();

    volatile boolean paused;
    volatile boolean resumed;
    volatile boolean resetWanted;

    TaskStatus(Task<?> task, Commission commission) {
        this.task = task;
        mapping = commission.mapping();
        long[] words = new long[OUTPUTS + mapping.outputs().words()];
        words[JOB] = -1;
        System.arraycopy(
                commission.initialImage(),
                mapping.layout().firstOutput(),
                words,
                OUTPUTS,
                mapping.outputs().words());
        published = new Published(words);
    }

    /** A copy of the published words. */
    long[] read() {
        long[] words = new long[published.length()];
        published.read(words);
        return words;
    }

    /** Counts a fail-safe, and calls it with the outputs in these published words. */
    void failSafe(Port<?> port, long[] words) {
        failSafes.incrementAndGet();
        Throwable thrown = port.failSafe(words, OUTPUTS, failuresInARow.incrementAndGet());
        if (thrown != null) {
            failSafeThrew.set(thrown);
        }
    }

    Health.TaskHealth health() {
        long[] words = read();
        return new Health.TaskHealth(
                task.name(),
                words[DELIVERED],
                words[RECOVERED],
                failSafes.get(),
                words[LATE],
                Duration.ofNanos(words[WORST_LATENCY]),
                paused);
    }
}
