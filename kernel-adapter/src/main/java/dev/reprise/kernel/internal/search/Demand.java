package dev.reprise.kernel.internal.search;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * What one task asks of a table. Times are in nanoseconds.
 *
 * @param length how long each of its pieces keeps its own core's thread
 * @param guard how much longer the job's last piece is, and each visit
 * @param weight what a nanosecond between its replicas is worth; 0 if a job is one piece
 * @param partners how many other cores each job visits
 * @param visit how long each visit is. It ends with the job
 * @param maxJitter the most by which its jobs' starts may differ, from their releases; or {@link #ANY}
 * @param core the core that it must have, or -1
 */
public record Demand(
        long period,
        long deadline,
        long length,
        long guard,
        double weight,
        int partners,
        long visit,
        long reserve,
        long maxJitter,
        List<Feed> feeds,
        int core) {
    /** In place of a limit. */
    public static final long ANY = Long.MAX_VALUE;

    /**
     * A task whose outputs this one takes.
     *
     * @param producer its place among the demands
     * @param maxAge from the start of its job to the start of the job that takes the outputs; or {@link #ANY}
     * @param pause the time to leave after its job if that is on another core, whose delays do not push this task back
     * @param waits whether, of jobs that are released together, the producer's must end first
     */
    public record Feed(int producer, long maxAge, long pause, boolean waits) {}

    /** The tasks in the given order, except that each comes after its producers. */
    public static List<Integer> producersFirst(List<Demand> demands, List<Integer> order) {
        Set<Integer> tasks = new LinkedHashSet<>();
        order.forEach(task -> addAfterItsProducers(demands, task, tasks));
        return List.copyOf(tasks);
    }

    private static void addAfterItsProducers(List<Demand> demands, int task, Set<Integer> tasks) {
        if (!tasks.contains(task)) {
            for (Feed feed : demands.get(task).feeds) {
                addAfterItsProducers(demands, feed.producer, tasks);
            }
            tasks.add(task);
        }
    }

    /** Whether a job is two pieces, with any time between them. */
    public boolean isApart() {
        return weight != 0;
    }

    /** Whether a job runs on its own core during its visits too. */
    public boolean isParallel() {
        return partners > 0 && visit == length;
    }

    /** How long a job runs on its own core without waiting for another. */
    public long ownTime() {
        if (partners == 0) {
            return threadTime();
        }
        return isParallel() ? length : length - visit;
    }

    /** How long it runs on each partner. The guard of a cross-core job is there. */
    public long awayTime() {
        return isParallel() ? visit : visit + guard;
    }

    /** How long it runs on its own core once the partners have ended: the guard of a parallel job. */
    public long closingTime() {
        return isParallel() ? guard : 0;
    }

    /** The share of its own core's thread's time. */
    public double load() {
        return (double) threadTime() / (double) period;
    }

    /** The share of each partner's time. */
    public double visitLoad() {
        return (double) (visit + guard) / (double) period;
    }

    private long threadTime() {
        return length * (isApart() ? 2 : 1) + guard;
    }

    boolean isTied() {
        return partners > 0 || maxJitter != ANY || !feeds.isEmpty();
    }

    /** One job's pieces: those on the first of the cores, which is its own, and then a visit to each of the others. */
    List<Piece> pieces(int task, int job, int[] cores) {
        long release = job * period;
        List<Piece> pieces = new ArrayList<>(cores.length + 1);
        Piece last = new Piece(task, job, cores[0], release, release + deadline, length + guard, weight);
        last.reserve = reserve;
        if (isApart()) {
            Piece first = new Piece(task, job, cores[0], release, release + deadline, length, -weight);
            first.twin = last;
            last.twin = first;
            pieces.add(first);
        }
        pieces.add(last);
        for (int i = 1; i < cores.length; i++) {
            Piece away = new Piece(task, job, cores[i], release, release + deadline, visit + guard, 0);
            away.visit = i;
            pieces.add(away);
        }
        return pieces;
    }
}
