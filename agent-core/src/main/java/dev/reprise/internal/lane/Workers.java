package dev.reprise.internal.lane;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.handoff.Padded;
import dev.reprise.internal.hash.Seal;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An agent's workers, one for each core of its pool, which all its parallel tasks share. An agent with no such task has none. A worker
 * that is lost is replaced, and so is the replica that it has kept.
 */
public final class Workers {
    /** A thread that never returns is never freed, so a core gets no new worker while it has this many. */
    private static final int MOST_LOST_EACH_CORE = 4;

    final Carriers carriers;

    private final int inputWords;
    private final AtomicReferenceArray<Worker> workers;
    private final Desk[] desks;
    private final List<WorkerLane> lanes = new CopyOnWriteArrayList<>();

    // The background thread's.
    private final Set<Worker> lost = new HashSet<>();
    private long made;

    /** What the task's thread knows of one core's worker. */
    private static final class Desk extends Padded {
        @Nullable
        Worker worker;

        @Nullable
        Errand errand;

        long turn;
        boolean answered;
    }

    /**
     * @param cpus of the pool's cores, or none
     * @param inputWords the most that {@link JobInputs#wordsWith} gives for a parallel task
     */
    public Workers(int[] cpus, int inputWords, Carriers carriers) {
        this.inputWords = inputWords;
        this.carriers = carriers;
        workers = new AtomicReferenceArray<>(cpus.length);
        desks = new Desk[cpus.length];
        for (int core = 0; core < cpus.length; core++) {
            desks[core] = new Desk();
            workers.set(core, newWorker(core, cpus[core]));
        }
    }

    public void start() {
        for (int core = 0; core < workers.length(); core++) {
            workers.get(core).carrier().start();
        }
    }

    /** Whether a core's worker can take an order. The task's thread. */
    @SuppressWarnings("ReferenceEquality")
    public boolean isFree(int core) {
        Worker worker = workers.get(core);
        Desk desk = desks[core];
        if (desk.worker != worker) {
            desk.worker = worker;
            desk.answered = true;
            desk.turn = worker.firstTurn;
        }
        return !worker.isLost() && (desk.answered || requireNonNull(desk.errand).hasReplied(desk.turn));
    }

    /** As {@link Carriers#await}. */
    public void await(BooleanSupplier condition, long spinUntil, long until) {
        carriers.await(condition, spinUntil, until);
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

    public void close() {
        carriers.close();
    }

    void add(WorkerLane lane) {
        lanes.add(lane);
    }

    /** The worker that {@link #isFree} last saw. */
    Worker on(int core) {
        return requireNonNull(desks[core].worker);
    }

    /** A lane has seen the reply to a turn, and may now send its errand to another worker. */
    void replied(int core, long turn) {
        desks[core].answered |= desks[core].turn == turn;
    }

    /** Takes the next turn of a worker that is free, for an errand. */
    @SuppressWarnings("ReferenceEquality")
    long takeTurn(int core, Errand errand) {
        Desk desk = desks[core];
        if (desk.errand != errand) {
            desk.errand = errand;
        }
        desk.answered = false;
        desk.turn += Worker.STEP;
        return desk.turn;
    }

    private Worker newWorker(int core, int cpu) {
        return new Worker(core, cpu, inputWords, Seal.add(0, ++made), carriers);
    }
}
