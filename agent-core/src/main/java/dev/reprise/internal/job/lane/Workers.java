package dev.reprise.internal.job.lane;

import dev.reprise.internal.base.hash.Seal;
import dev.reprise.internal.state.replica.ReplicaSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * An agent's workers, one for each core of its pool, which all its parallel tasks share. An agent with no such task has none. A worker
 * that is lost is replaced, and so is the replica that it has kept.
 */
public final class Workers {
    /** A thread that never returns is never freed, so a core gets no new worker while it has this many. */
    private static final int MOST_LOST_EACH_CORE = 4;

    private final WorkerCarriers carriers;

    private final int inputWords;
    private final Supplier<WorkerScreening> screenings;
    private final AtomicReferenceArray<Worker> workers;

    private final List<WorkerLane> lanes = new CopyOnWriteArrayList<>();

    // The background thread's.
    private final Set<Worker> lost = new HashSet<>();
    private long made;

    /**
     * @param cpus of the pool's cores, or none
     * @param inputWords the most that {@link JobInputs#wordsWith} gives for a parallel task
     */
    public Workers(int[] cpus, int inputWords, Supplier<WorkerScreening> screenings, WorkerCarriers carriers) {
        this.screenings = screenings;
        this.inputWords = inputWords;
        this.carriers = carriers;
        workers = new AtomicReferenceArray<>(cpus.length);

        for (int core = 0; core < cpus.length; core++) {

            workers.set(core, newWorker(core, cpus[core]));
        }
    }

    public void start() {
        for (int core = 0; core < workers.length(); core++) {
            workers.get(core).carrier().start();
        }
    }

    /** Whether a core's worker can take an order. Any task's thread, so another may claim it first. */
    public boolean isFree(int core) {
        return workers.get(core).isFree();
    }

    /** Tells of each worker whose core has failed its screening, once. Any task's thread. */
    public void takeFailures(WorkerScreening.Listener listener) {
        for (int core = 0; core < workers.length(); core++) {
            workers.get(core).screening.takeFailure(core, listener);
        }
    }

    /** What lets one more thread wait for replies. */
    public Waiter newWaiter() {
        return carriers.newWaiter();
    }

    /** @param nanos the time since the last call for which the JVM was running. The watchdog */
    public void watch(long nanos) {
        for (int core = 0; core < workers.length(); core++) {
            workers.get(core).watch(nanos);
        }
    }

    /** Makes the workers and the replicas that are to replace lost ones. The background thread. */
    public void renew() {
        for (int core = 0; core < workers.length(); core++) {
            Worker worker = workers.get(core);
            if (worker.isLost()) {
                lost.add(worker);
                lost.removeIf(each -> each.carrier().hasEnded());
                if (lost.stream().filter(each -> each.core == worker.core).count() < MOST_LOST_EACH_CORE) {
                    Worker next = newWorker(core, worker.cpu);
                    next.carrier().start();
                    workers.set(core, next);
                }
            }
        }
        lanes.forEach(WorkerLane::renew);
    }

    /** Whether each core has its worker, and each lane its replica. Any thread. */
    public boolean isWhole() {
        return IntStream.range(0, workers.length())
                        .noneMatch(core -> workers.get(core).isLost())
                && lanes.stream().noneMatch(WorkerLane::lacksReplica);
    }

    /**
     * How many lanes of a parallel task have both a replica and a core to run on. Any thread.
     *
     * @param cores those that may be used, one bit each
     * @param home the core of the task's thread, which runs one of two lanes itself
     */
    public int lanesFor(ReplicaSet replicas, int wanted, int cores, int home) {
        long staffed = IntStream.range(0, workers.length())
                .filter(core -> (cores & 1 << core) != 0)
                .filter(core -> !workers.get(core).isLost() || (wanted == 2 && core == home))
                .count();
        long empty = lanes.stream()
                .filter(lane -> lane.serves(replicas) && lane.lacksReplica())
                .count();
        return (int) Math.min(staffed, wanted - empty);
    }

    public void close() {
        carriers.close();
    }

    void add(WorkerLane lane) {
        lanes.add(lane);
    }

    Worker on(int core) {
        return workers.get(core);
    }

    private Worker newWorker(int core, int cpu) {
        return new Worker(core, cpu, inputWords, Seal.add(0, ++made), screenings.get(), carriers);
    }
}
