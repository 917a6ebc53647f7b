package dev.reprise.kernel.internal.table;

import dev.reprise.Placement;
import dev.reprise.Task;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * What one thread calls, and when, in one cycle. Times count from the cycle's start.
 *
 * @param visits when other threads' replicas need this thread's core, in order
 */
public record ThreadSchedule(long cycleNanos, List<Call> calls, List<Span> visits) {

    /** How much of a job a call runs. */
    public enum Part {
        WHOLE,
        FIRST,
        SECOND
    }

    /** One call of the agent, for a job. */
    public record Call(Job job, Part part, long start) {}

    /**
     * One job of a task.
     *
     * @param limit by when any recovery must end, so that neither this job nor a later one misses
     * @param producers the jobs whose outputs it is to take
     * @param patience how long past its planned start it waits for them
     */
    public record Job(int task, long release, long limit, long deadline, List<Producer> producers, long patience) {}

    /** A task's latest job that is released by some time. */
    public record Producer(int task, long releasedBy) {}

    public record Span(long start, long end) {}

    /** For each call of a task that may be parallel, the start of the next such call, which may lie in the next cycle; for the others -1. */
    public long[] nextParallelStarts(List<Task<?>> tasks) {
        int[] parallel = IntStream.range(0, calls.size())
                .filter(call -> Set.of(Placement.PARALLEL, Placement.AUTO)
                        .contains(tasks.get(calls.get(call).job().task()).placement()))
                .toArray();
        long[] starts = new long[calls.size()];
        Arrays.fill(starts, -1);
        for (int i = 0; i < parallel.length; i++) {
            starts[parallel[i]] = calls.get(parallel[(i + 1) % parallel.length]).start()
                    + (i + 1 == parallel.length ? cycleNanos : 0);
        }
        return starts;
    }

    /** For each call, from the start of the first visit since the call before it to the end of the last. It is empty if there is none. */
    Span[] visitsBefore() {
        Span[] spans = new Span[calls.size()];
        Arrays.setAll(spans, call -> new Span(Long.MAX_VALUE / 4, Long.MIN_VALUE / 4));
        int next = 0;
        for (Span visit : visits) {
            while (next < spans.length && calls.get(next).start() <= visit.start()) {
                next++;
            }
            long shift = next == spans.length ? cycleNanos : 0;
            Span known = spans[next % spans.length];
            spans[next % spans.length] = new Span(
                    Math.min(known.start(), visit.start() - shift), Math.max(known.end(), visit.end() - shift));
        }
        return spans;
    }
}
