package dev.reprise.kernel.internal.table;

import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.Verdict;
import dev.reprise.internal.host.Host;
import java.util.List;

/**
 * One thread's place in a table, on absolute times, so that no lateness adds up. A job that could only start after its deadline is
 * skipped and counted, so a pause is never followed by a burst.
 */
final class ScheduleCursor {
    /** How often a job that waits for its producers looks at them. */
    private static final long LOOK_NANOS = 50_000;

    private final RecoveryAgent agent;
    private final Host host;
    private final ReleaseClaims turns;
    private final List<Task<?>> tasks;
    private final List<Runnable> assignments;
    private final ThreadSchedule.Call[] calls;
    private final long cycleNanos;
    private final boolean[] begun;
    private final long[] nextParallel;
    private final ThreadSchedule.Span[] visitsBefore;

    private long origin;
    private long cycleStart;
    private int next;

    /** How long the next call has been put off, for its producers. */
    private long putOffNanos;

    /** @param assignments by task, or empty */
    ScheduleCursor(
            Host host, ReleaseClaims turns, List<Task<?>> tasks, List<Runnable> assignments, ThreadSchedule table) {
        this.host = host;
        this.turns = turns;
        this.tasks = tasks;
        this.assignments = assignments;
        agent = host.agent();
        calls = table.calls().toArray(new ThreadSchedule.Call[0]);
        cycleNanos = table.cycleNanos();
        begun = new boolean[tasks.size()];
        nextParallel = table.nextParallelStarts(tasks);
        visitsBefore = table.visitsBefore();
    }

    /** Puts the table's start at this time of the agent's clock. */
    void startAt(long nanoTime) {
        origin = nanoTime;
        cycleStart = nanoTime;
        putOffNanos = 0;
        next = 0;
    }

    /** When the next call is due. */
    long dueAt() {
        return cycleStart + calls[next].start() + putOffNanos;
    }

    /** Until when no other thread needs the core, from the call before on. */
    long freeUntil() {
        return cycleStart + Math.min(calls[next].start(), visitsBefore[next].start());
    }

    /** From when no other thread needs the core, until the next call. */
    long freeFrom() {
        return cycleStart + visitsBefore[next].end();
    }

    /** Makes the next call, skips it, or puts it off. */
    void step() {
        boolean waits = false;
        try {
            waits = waitsForProducers(calls[next]);
            if (!waits) {
                make(calls[next]);
            }
        } finally {
            // Also if the clock has thrown, so that no call is made twice.
            if (!waits) {
                advance();
            }
        }
    }

    /** Finishes the jobs that are between their replicas, before the thread leaves this table. */
    void finishBegun() {
        for (int task = 0; task < begun.length; task++) {
            if (begun[task]) {
                finish(task);
            }
        }
    }

    private boolean waitsForProducers(ThreadSchedule.Call call) {
        List<ThreadSchedule.Producer> producers = call.job().producers();
        for (int i = 0; i < producers.size() && call.part() != ThreadSchedule.Part.SECOND; i++) {
            if (turns.isAboutToEnd(
                    producers.get(i).task(),
                    cycleStart - origin + producers.get(i).releasedBy())) {
                long late = agent.nanoTime() - (cycleStart + call.start());
                putOffNanos = Math.min(late + LOOK_NANOS, call.job().patience());
                return late < call.job().patience();
            }
        }
        return false;
    }

    private void make(ThreadSchedule.Call call) {
        ThreadSchedule.Job job = call.job();
        long release = cycleStart - origin + job.release();
        if (call.part() == ThreadSchedule.Part.SECOND) {
            if (begun[job.task()]) {
                count(job, finish(job.task()));
            }
        } else if (agent.nanoTime() - (cycleStart + job.deadline()) >= 0) {
            turns.skip(job.task(), release);
        } else if (turns.take(job.task(), release)) {
            try {
                start(job, call.part() == ThreadSchedule.Part.WHOLE);
            } finally {
                if (!begun[job.task()]) {
                    turns.end(job.task());
                }
            }
        }
    }

    private void start(ThreadSchedule.Job job, boolean whole) {
        Task<?> task = tasks.get(job.task());
        if (!assignments.isEmpty()) {
            assignments.get(job.task()).run();
        }
        if (nextParallel[next] >= 0) {
            host.announce(task, cycleStart + nextParallel[next]);
        }
        if (whole) {
            count(job, host.run(task, cycleStart + job.deadline(), cycleStart + job.limit()));
        } else {
            host.begin(task, cycleStart + job.deadline(), cycleStart + job.limit());
            begun[job.task()] = true;
        }
    }

    private Verdict finish(int task) {
        begun[task] = false;
        try {
            return agent.finish(tasks.get(task));
        } finally {
            turns.end(task);
        }
    }

    private void count(ThreadSchedule.Job job, Verdict verdict) {
        if (verdict != Verdict.SKIPPED && agent.nanoTime() - (cycleStart + job.deadline()) > 0) {
            turns.overran(job.task());
        }
    }

    private void advance() {
        putOffNanos = 0;
        if (++next == calls.length) {
            cycleStart += cycleNanos;
            catchUp();
        }
    }

    /** Goes to the start of the present cycle. */
    void catchUp() {
        next = 0;
        cycleStart += Math.max(0, (agent.nanoTime() - cycleStart) / cycleNanos) * cycleNanos;
    }
}
