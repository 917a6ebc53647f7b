package dev.reprise.kernel.internal.response;

import static dev.reprise.kernel.internal.response.Interference.TOO_LONG;

import dev.reprise.kernel.internal.search.Demand;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/**
 * Bounds on the jobs of every task that has been placed. It goes down the priorities to find how long a job can take once it may
 * start, which no offset changes; and then down the chains to find when it may. Times are in nanoseconds.
 */
public final class ResponseAnalysis {
    /** In place of a fault interval. */
    public static final long NO_FAULTS = 0;

    /** An interval so long that no job meets two faults. */
    public static final long ONE_FAULT = Long.MAX_VALUE / 4;

    /** Looking at a task costs about as much as this many terms of a sum. */
    private static final int TERMS_EACH_TASK = 30;

    /** A second replica leaves one part in so many of its possible wait, since a real thread wakes late. */
    private static final int MARGIN_PARTS = 10;

    private final PriorityAssignment assignment;
    private final long faultInterval;
    private final Set<Integer> separated;
    private final Interference[] cores;
    private final Job[] jobs;
    private final int firstMiss;

    /**
     * @param offset from the release, when a job may start
     * @param secondOffset likewise its second replica
     * @param end from the release, its latest end if the second replica waits
     * @param span from the offset to the latest end, with its replicas back to back
     * @param jitter from the offset to the latest start
     * @param leastGap between the starts of its replicas
     * @param age of the oldest outputs that it can take
     */
    public record Bounds(long offset, long secondOffset, long end, long span, long jitter, long leastGap, long age) {}

    /** What is known so far of one task's jobs. */
    private static final class Job {
        long jitter;
        long span;
        long firstSpan;
        long secondSpan = TOO_LONG;
        long offset;
        long age;
    }

    /** @param separated the tasks whose second replica waits, to be far from the first. None is a producer */
    public ResponseAnalysis(PriorityAssignment assignment, long faultInterval, Set<Integer> separated) {
        this.assignment = assignment;
        this.faultInterval = faultInterval;
        this.separated = separated;
        cores = new Interference[assignment.cores()];
        Arrays.setAll(cores, core -> new Interference(faultInterval));
        jobs = new Job[assignment.demands().size()];
        Arrays.setAll(jobs, task -> new Job());
        int late = boundSpans();
        firstMiss = late >= 0 ? late : boundOffsets();
    }

    /** Whether every deadline, greatest age and limit on jitter is kept. */
    public boolean holds() {
        return firstMiss < 0;
    }

    /** A task that may not keep one, or -1. */
    public int firstMiss() {
        return firstMiss;
    }

    /** One task's bounds, if the analysis holds. */
    public Bounds bounds(int task) {
        Job job = jobs[task];
        Demand demand = demand(task);
        long room = demand.deadline() - job.secondSpan - job.offset - job.firstSpan;
        long latest = demand.deadline() - job.secondSpan - Math.max(0, room) / MARGIN_PARTS;
        boolean waits = latest > job.offset + job.firstSpan;
        long gap = waits ? Math.max(demand.length(), latest - job.offset - job.jitter) : demand.length();
        long end = waits ? latest + job.secondSpan : job.offset + job.span;
        return new Bounds(job.offset, waits ? latest : job.offset, end, job.span, job.jitter, gap, job.age);
    }

    long work() {
        return (long) TERMS_EACH_TASK * jobs.length
                + Arrays.stream(cores).mapToLong(Interference::work).sum();
    }

    /** Returns a task that may miss its deadline, or -1. */
    private int boundSpans() {
        for (List<Integer> all : assignment.levels()) {
            List<Integer> level = all.stream().filter(assignment::isPlaced).toList();
            Set<Integer> peers = peers(level);
            peers.forEach(task -> burden(task, demand(task).deadline()));
            for (int task : level) {
                if (peers.contains(task)) {
                    boundAmongPeers(task);
                } else {
                    boundAlone(task);
                }
                if (jobs[task].span > demand(task).deadline()) {
                    return task;
                }
            }
        }
        return -1;
    }

    /** The tasks of one priority that share a core with another of them. */
    private Set<Integer> peers(List<Integer> level) {
        if (level.size() < 2) {
            return Set.of();
        }
        int[] users = new int[cores.length];
        level.forEach(task -> Arrays.stream(assignment.coresOf(task)).forEach(core -> users[core]++));
        return Set.copyOf(level.stream()
                .filter(task -> Arrays.stream(assignment.coresOf(task)).anyMatch(core -> users[core] > 1))
                .toList());
    }

    /** In whatever order equals run, a job ends within the time for which they can keep the core, itself among them. */
    private void boundAmongPeers(int task) {
        Demand demand = demand(task);
        long busy = home(task).response(0, demand.deadline());
        jobs[task].jitter = busy - demand.ownTime();
        jobs[task].span = demand.partners() == 0 ? busy : spanAcrossCores(task, busy);
    }

    private void boundAlone(int task) {
        Demand demand = demand(task);
        Job job = jobs[task];
        Interference home = home(task);
        job.jitter = home.response(1, demand.deadline()) - 1;
        if (demand.partners() > 0) {
            job.span = spanAcrossCores(task, home.response(demand.ownTime(), demand.deadline()));
        } else if (separated.contains(task)) {
            job.firstSpan = home.response(demand.length(), demand.deadline());
            home.addRecovery(demand.reserve(), demand.deadline());
            job.secondSpan = home.response(demand.length() + demand.guard(), demand.deadline());
            job.span = home.response(demand.ownTime(), demand.deadline());
        } else {
            home.addRecovery(demand.reserve(), 0);
            job.span = home.response(demand.ownTime(), demand.deadline());
        }
        burden(task, Math.min(job.span, demand.deadline()));
    }

    /** The job waits anew on each core that it needs, and so does a recovery, which may take its whole reserve on each of them. */
    private long spanAcrossCores(int task, long atHome) {
        Demand demand = demand(task);
        int[] own = assignment.coresOf(task);
        long away = Arrays.stream(own, 1, own.length)
                .mapToLong(core -> cores[core].response(demand.awayTime(), demand.deadline()))
                .max()
                .orElse(0);
        long sound = demand.isParallel() ? Math.max(atHome, jobs[task].jitter + away) : atHome + away;
        sound += demand.closingTime() == 0 ? 0 : home(task).response(demand.closingTime(), demand.deadline());
        if (faultInterval == NO_FAULTS || demand.reserve() == 0) {
            return sound;
        }
        long recovery = Arrays.stream(own)
                .mapToLong(core -> cores[core].response(demand.reserve(), demand.deadline()))
                .sum();
        // The least n for which sound + n recoveries is at most n fault intervals.
        long faults = recovery < faultInterval ? Interference.arrivals(sound, faultInterval - recovery) : TOO_LONG;
        return faults > demand.deadline() / recovery ? TOO_LONG : sound + faults * recovery;
    }

    /** Adds a task to what the lower ones must wait for. A job that needs several cores can reach each at any time within its span. */
    private void burden(int task, long span) {
        Demand demand = demand(task);
        int[] own = assignment.coresOf(task);
        for (int i = 0; i < own.length; i++) {
            if (i == 0) {
                cores[own[i]].add(demand.period(), 0, demand.ownTime());
                cores[own[i]].add(demand.period(), Math.max(0, span - demand.closingTime()), demand.closingTime());
            } else {
                cores[own[i]].add(demand.period(), Math.max(0, span - demand.awayTime()), demand.awayTime());
            }
            cores[own[i]].addRecovery(demand.reserve(), own.length == 1 ? 0 : span);
        }
    }

    /** Returns a task that may not keep one of its limits, or -1. */
    private int boundOffsets() {
        for (int task : assignment.producersFirst()) {
            if (assignment.isPlaced(task) && !keepsItsLimits(task)) {
                return task;
            }
        }
        return -1;
    }

    private boolean keepsItsLimits(int task) {
        Demand demand = demand(task);
        Job job = jobs[task];
        List<Demand.Feed> feeds = demand.feeds().stream()
                .filter(feed -> assignment.isPlaced(feed.producer()))
                .toList();
        job.offset = feeds.stream()
                .filter(Demand.Feed::waits)
                .mapToLong(feed -> safeFrom(feed.producer(), task))
                .max()
                .orElse(0);
        boolean fresh = true;
        for (Demand.Feed feed : feeds) {
            long age = age(feed.producer(), task);
            job.age = Math.max(job.age, age);
            fresh &= age <= feed.maxAge();
        }
        return fresh && job.jitter <= demand.maxJitter() && job.offset + job.span <= demand.deadline();
    }

    /** How long after a producer's release a consumer may be let start, so that it starts after the producer's job has ended. */
    private long safeFrom(int producer, int consumer) {
        boolean keepsItOut = demand(producer).partners() == 0
                && assignment.home(producer) == assignment.home(consumer)
                && assignment.priority(producer) > assignment.priority(consumer);
        return jobs[producer].offset + (keepsItOut ? 0 : jobs[producer].span);
    }

    /** The releases of the two differ by multiples of their periods' common divisor; and no outputs are ever older than the next. */
    private long age(int producer, int consumer) {
        long period = demand(producer).period();
        long grain = BigInteger.valueOf(period)
                .gcd(BigInteger.valueOf(demand(consumer).period()))
                .longValue();
        long nearest = -Math.floorDiv(jobs[consumer].offset - safeFrom(producer, consumer), grain) * grain;
        long latestStart = jobs[consumer].offset + jobs[consumer].jitter;
        return Math.min(nearest + period - grain + latestStart - jobs[producer].offset, period + jobs[producer].span);
    }

    private Demand demand(int task) {
        return assignment.demands().get(task);
    }

    private Interference home(int task) {
        return cores[assignment.home(task)];
    }
}
