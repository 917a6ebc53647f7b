package dev.reprise.internal.job;

import dev.reprise.ControlLaw;
import dev.reprise.Health;
import dev.reprise.Outputs;
import dev.reprise.Task;
import dev.reprise.internal.handoff.Gate;
import dev.reprise.internal.handoff.Published;
import dev.reprise.internal.law.Commission;
import dev.reprise.internal.replica.JobInputs;
import dev.reprise.internal.replica.Mapping;
import dev.reprise.internal.replica.ObjectOutputs;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** What other threads see of a task, and what they ask of it. */
public final class TaskStatus {

    // The words of the counts.
    static final int DELIVERED = 0;
    static final int RECOVERED = 1;
    static final int FAIL_SAFES = 2;
    static final int LATE = 3;
    static final int WORST_LATENCY = 4;
    static final int COUNTS = 5;

    public final Task<?> task;

    /** What a fail-safe threw, until the background thread has logged it. */
    public final AtomicReference<@Nullable Throwable> failSafeThrew = new AtomicReference<>();

    final Mapping mapping;
    final Gate gate = new Gate();
    final Published outputs;

    /** Of the verdicts that the task's thread gave. */
    final Published counts = new Published(new long[COUNTS]);

    final AtomicLong watchdogFailSafes = new AtomicLong();
    final AtomicLong failuresInARow = new AtomicLong();

    /** The task's thread's own. The watchdog may read it only for the job in {@link #sensed}, once it has seized that. */
    final JobInputs job;

    final AtomicLong sensed = new AtomicLong(Gate.NONE);
    volatile boolean paused;
    volatile boolean resumed;
    volatile boolean resetWanted;

    private final Machine machine;

    private record Counts(
            String name,
            long delivered,
            long recovered,
            long failSafes,
            long late,
            Duration worstLatency,
            boolean paused)
            implements Health.TaskHealth {}

    TaskStatus(Task<?> task, Commission commission, Machine machine) {
        this.task = task;
        this.machine = machine;
        mapping = commission.mapping();
        job = mapping.newJob();
        ObjectOutputs objects = new ObjectOutputs(mapping.layout());
        objects.firstInvalid(commission.facts().initial());
        OutputRow row = new OutputRow(mapping);
        row.set(-1, 0, commission.facts().initial(), objects.image);
        outputs = row.newPublished();
    }

    public void reset() {
        resetWanted = true;
    }

    public void pause() {
        paused = true;
    }

    public void resume() {
        if (paused) {
            resumed = true;
            paused = false;
        }
    }

    /** @param same this task, with its type */
    public <L extends ControlLaw> Outputs<L> newOutputs(Task<L> same) {
        return new OutputsCopy<>(same, this, machine);
    }

    public Health.TaskHealth health() {
        long[] words = counts.copy();
        return new Counts(
                task.name(),
                words[DELIVERED],
                words[RECOVERED],
                words[FAIL_SAFES] + watchdogFailSafes.get(),
                words[LATE],
                Duration.ofNanos(words[WORST_LATENCY]),
                paused);
    }

    /** Calls the fail-safe, with a copy of {@link #outputs}. */
    void failSafe(Port<?> port, OutputRow row) {
        Throwable thrown = port.failSafe(row, failuresInARow.incrementAndGet());
        if (thrown != null) {
            failSafeThrew.set(thrown);
        }
    }
}
