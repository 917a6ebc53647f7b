package dev.reprise.postmortem.internal.report;

import dev.reprise.Incident;
import dev.reprise.internal.journal.DoubtRecord;
import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.replay.reading.JournalVisitor;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Follows a run's doubts down its links: a delivered job is in doubt if one that fed it is. A doubt is recorded long after its jobs, so
 * this reads the run a second time.
 */
final class DoubtTrace implements JournalVisitor {
    private final RunHeader run;
    private final List<Spread> spreads = new ArrayList<>();
    private final List<Progress> tasks;
    private final Listener listener;
    private final IdentityHashMap<Incident, Long> firstJobs = new IdentityHashMap<>();

    /** Is told of each delivered job that is in doubt. */
    interface Listener {
        /** @param inherited whether it is so only for what fed it */
        void inDoubt(int task, long timeNanos, boolean inherited);
    }

    /** A range of jobs in doubt. The maps hold each by its first job. */
    private record Doubted(long lastJob, Spread spread) {}

    /** @param fedBy for each link, the producer's job */
    private record Delivered(long job, long timeNanos, long[] fedBy) {}

    private static final class Progress {
        final NavigableMap<Long, Doubted> own = new TreeMap<>();
        final NavigableMap<Long, Doubted> inherited = new TreeMap<>();

        /** A producer on another thread may write its record after its consumer has. */
        final Deque<Delivered> waiting = new ArrayDeque<>();

        long settledThrough = -1;

        @Nullable
        Spread doubtOf(long job) {
            Spread direct = find(own, job);
            return direct == null ? find(inherited, job) : direct;
        }

        private static @Nullable Spread find(NavigableMap<Long, Doubted> ranges, long job) {
            Map.Entry<Long, Doubted> range = ranges.floorEntry(job);
            return range != null && job <= range.getValue().lastJob()
                    ? range.getValue().spread()
                    : null;
        }
    }

    DoubtTrace(RunHeader run, Listener listener) {
        this.run = run;
        this.listener = listener;
        tasks = run.tasks().stream().map(task -> new Progress()).toList();
    }

    /** Notes a doubt of the first reading. */
    void follow(DoubtRecord doubt, Incident told) {
        Spread spread = new Spread(told);
        spreads.add(spread);
        NavigableMap<Long, Doubted> own = tasks.get(doubt.task()).own;
        // The doubts of two cores may overlap, if the task has moved to and fro. Ranges are cut so that none does.
        for (long job = doubt.firstJob(); job <= doubt.lastJob() && job >= 0; ) {
            Map.Entry<Long, Doubted> before = own.floorEntry(job);
            if (before == null || before.getValue().lastJob() < job) {
                Long next = own.higherKey(job);
                own.put(job, new Doubted(next == null ? doubt.lastJob() : Math.min(doubt.lastJob(), next - 1), spread));
            }
            job = Objects.requireNonNull(own.floorEntry(job)).getValue().lastJob() + 1;
        }
    }

    /** When the first job of a doubt started, if the journal still has it. */
    Optional<Long> firstJobOf(Incident doubt) {
        return Optional.ofNullable(firstJobs.get(doubt));
    }

    /** The doubts that reached another task. */
    List<Spread> spreads() {
        return spreads.stream().filter(spread -> !spread.reached().isEmpty()).toList();
    }

    @Override
    public void job(int task, JobRecord job) {
        if (job.kept) {
            tasks.get(task)
                    .waiting
                    .add(new Delivered(
                            job.job,
                            job.timeNanos,
                            IntStream.range(0, job.feeds.size())
                                    .mapToLong(job.feeds::job)
                                    .toArray()));
            settle(task, false);
        }
    }

    @Override
    public void runEnds(boolean closed) {
        // Each round settles at least the next task of every chain, even if a producer's last records are lost.
        for (int round = 0; round < tasks.size(); round++) {
            IntStream.range(0, tasks.size()).forEach(task -> settle(task, true));
        }
    }

    private void settle(int task, boolean ended) {
        Progress progress = tasks.get(task);
        while (!progress.waiting.isEmpty() && isKnown(task, progress.waiting.getFirst(), ended)) {
            Delivered job = progress.waiting.removeFirst();
            Spread own = progress.doubtOf(job.job());
            Spread spread = inheritedBy(task, job);
            if (own != null) {
                firstJobs.putIfAbsent(own.origin, job.timeNanos());
                listener.inDoubt(task, job.timeNanos(), false);
            } else if (spread != null) {
                Map.Entry<Long, Doubted> last = progress.inherited.lastEntry();
                boolean goesOn = last != null && last.getValue().equals(new Doubted(progress.settledThrough, spread));
                progress.inherited.put(
                        last != null && goesOn ? last.getKey() : job.job(), new Doubted(job.job(), spread));
                spread.add(run.tasks().get(task).name(), job.job());
                listener.inDoubt(task, job.timeNanos(), true);
            }
            progress.settledThrough = job.job();
        }
    }

    private boolean isKnown(int task, Delivered job, boolean ended) {
        return IntStream.range(0, job.fedBy().length)
                .allMatch(link -> producer(task, link).settledThrough >= job.fedBy()[link]
                        || (ended && producer(task, link).waiting.isEmpty()));
    }

    private @Nullable Spread inheritedBy(int task, Delivered job) {
        return IntStream.range(0, job.fedBy().length)
                .mapToObj(link -> producer(task, link).doubtOf(job.fedBy()[link]))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    private Progress producer(int task, int link) {
        return tasks.get(run.tasks().get(task).links().get(link).producer());
    }
}
