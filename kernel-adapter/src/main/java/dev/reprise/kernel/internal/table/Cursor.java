package dev.reprise.kernel.internal.table;

import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.Verdict;
import dev.reprise.internal.host.Host;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * A place in a table, on absolute times, so that no lateness adds up. A job that could only start after its deadline is
 * skipped and counted, so a pause is never followed by a burst. The counts may be read from any thread.
 */
public final class Cursor {
    /** Idle time is lent with a quarter to spare, up to this much. */
    private static final long MOST_MARGIN_NANOS = 250_000;

    private static final long LAST_LOOK_NANOS = 200_000;

    private final RecoveryAgent agent;
    private final Host host;

    private final Task<?>[] tasks;

    private final Table.Call[] calls;
    private final long cycleNanos;
    private final long[] jobsEachCycle;
    private final boolean[] begun;

    /** For each call of a parallel task, when the next such call is due, from the cycle's start; else -1. */
    private final long[] nextParallel;

    private final AtomicLongArray skipped;
    private final AtomicLongArray overruns;
    private long cycleStart;
    private int next;

    /** @throws IllegalArgumentException if the agent lacks a task of the table */
    public Cursor(Host host, Table table) {
        this.host = host;
        agent = host.agent();
        tasks = table.tasks().toArray(new Task<?>[0]);
        table.tasks().forEach(host::require);
        calls = table.calls().toArray(new Table.Call[0]);
        cycleNanos = table.cycleNanos();
        jobsEachCycle = new long[tasks.length];
        table.calls().stream()
                .filter(call -> call.part() != Table.Part.SECOND)
                .forEach(call -> jobsEachCycle[call.task()]++);
        begun = new boolean[tasks.length];
        nextParallel = table.nextParallelStarts();
        skipped = new AtomicLongArray(tasks.length);
        overruns = new AtomicLongArray(tasks.length);
    }

    /** Puts the table's start at this time of the agent's clock. */
    public void startAt(long nanoTime) {
        cycleStart = nanoTime;
    }

    /** When the next call is due. */
    public long dueAt() {
        return cycleStart + calls[next].start();
    }

    /**
     * When to lend idle time again, shortly before the next call. A test then finds a fault that began during the wait,
     * before any job has met it.
     */
    public long lastLookAt() {
        return dueAt() - LAST_LOOK_NANOS;
    }

    /** Lends the agent most of the time until then. */
    public void lendIdleTime() {
        long free = dueAt() - agent.nanoTime();
        if (free > 0) {
            agent.idle(dueAt() - Math.min(free / 4, MOST_MARGIN_NANOS));
        }
    }

    /** Makes the next call, or skips it. */
    public void step() {
        Table.Call call = calls[next];
        try {
            make(call);
        } finally {
            // Also if the clock has thrown, so that no call is made twice.
            if (++next == calls.length) {
                nextCycle();
            }
        }
    }

    private void make(Table.Call call) {
        int task = call.task();
        if (call.part() == Table.Part.SECOND) {
            if (begun[task]) {
                begun[task] = false;
                count(call, agent.finish(tasks[task]));
            }
        } else if (agent.nanoTime() - (cycleStart + call.deadline()) >= 0) {
            skipped.incrementAndGet(task);
        } else if (call.part() == Table.Part.FIRST) {
            host.begin(tasks[task], cycleStart + call.deadline(), cycleStart + call.limit());
            begun[task] = true;
        } else {
            if (nextParallel[next] >= 0) {
                host.announce(tasks[task], cycleStart + nextParallel[next]);
            }
            count(call, host.run(tasks[task], cycleStart + call.deadline(), cycleStart + call.limit()));
        }
    }

    /** Finishes the jobs that are between their replicas, before the loop ends. */
    public void finishBegun() {
        for (int task = 0; task < tasks.length; task++) {
            if (begun[task]) {
                begun[task] = false;
                agent.finish(tasks[task]);
            }
        }
    }

    public long skipped(int task) {
        return skipped.get(task);
    }

    public long overruns(int task) {
        return overruns.get(task);
    }

    private void count(Table.Call call, Verdict verdict) {
        if (verdict != Verdict.SKIPPED && agent.nanoTime() - (cycleStart + call.deadline()) > 0) {
            overruns.incrementAndGet(call.task());
        }
    }

    private void nextCycle() {
        next = 0;
        cycleStart += cycleNanos;
        long missed = (agent.nanoTime() - cycleStart) / cycleNanos;
        for (int task = 0; task < tasks.length && missed > 0; task++) {
            skipped.addAndGet(task, missed * jobsEachCycle[task]);
        }
        cycleStart += Math.max(0, missed) * cycleNanos;
    }
}
