package dev.reprise.internal.job.lane;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.base.concurrent.Padded;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.replica.JobInputs;
import dev.reprise.internal.state.replica.Mapping;
import dev.reprise.internal.state.replica.ReplicaSet;
import dev.reprise.internal.state.replica.ReplicaSlot;
import dev.reprise.internal.state.replica.RunEnd;
import dev.reprise.internal.state.replica.SealedInputs;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Lends its replica to a worker for each run. The task's thread calls it. Each result is of one job, so a late one is never taken for the next job's. */
public final class WorkerLane extends Padded {
    /** From {@link #poll}: there is no result for that job. No run ends so. */
    public static final long PENDING = -1;

    /**
     * The end of a run that does not count, and is no evidence against its core: its order was damaged, its thread was not known to be on that
     * core, that core has failed its screening, or the replica could not be put back without the others.
     */
    public static final long DECLINED = RunEnd.of(RunEnd.Kind.UNLOADED, 0, 0);

    private final int slot;
    private final ReplicaSet replicas;
    private final SealedInputs inputs;
    private final Workers workers;
    private final Function<ReplicaSlot, RunRequest> newRequest;
    private final Image copy;

    private RunRequest request;
    private @Nullable Worker worker;
    private int core;
    private boolean sharesCore;
    private long nextAt;
    private long job = -1;
    private long turn;
    private long end = RunEnd.COMPLETED;
    private boolean out;

    /** Set once the replica has been given up, until the task's thread has taken the new one that the background thread makes. */
    private volatile boolean wanting;

    private volatile @Nullable RunRequest fresh;

    /** @param hangNanos how long a run may take before its worker is lost */
    public WorkerLane(
            int slot, ReplicaSet replicas, SealedInputs inputs, Mapping mapping, long hangNanos, Workers workers) {
        this.slot = slot;
        this.replicas = replicas;
        this.inputs = inputs;
        this.workers = workers;
        newRequest = lent -> new RunRequest(lent, mapping.newJob(), hangNanos);
        request = newRequest.apply(replicas.slot(slot));
        copy = RunRequest.newCopy(replicas.initial().image);
        workers.add(this);
    }

    /**
     * Claims a core's worker for the next run, which must be submitted at once. False if it is busy.
     *
     * @param shared whether a task's thread runs on that core too
     * @param nextOrderAt when the worker should next be awake
     */
    @SuppressWarnings("ReferenceEquality")
    public boolean aim(int freeCore, boolean shared, long nextOrderAt) {
        Worker chosen = workers.on(freeCore);
        if (!chosen.claim()) {
            return false;
        } else if (worker != chosen) {
            worker = chosen;
        }
        core = freeCore;
        sharesCore = shared;
        nextAt = nextOrderAt;
        return true;
    }

    /** Starts a run of a job, from the verified state. Only for a lane that is not {@linkplain #isOut out}. */
    public void submit(long number) {
        job = number;
        end = DECLINED;
        Worker claimed = requireNonNull(worker);
        try {
            order(claimed);
        } finally {
            if (!out) {
                claimed.disclaim();
            }
        }
    }

    private void order(Worker claimed) {
        JobInputs own = inputs.first();
        replicas.slots.brief(own);
        boolean commitFirst = replicas.slots.lendUncommitted(slot);
        if (!commitFirst && !replicas.slots.lend(slot)) {
            return;
        }
        if (request.commitFirst != commitFirst || request.sharesCore != sharesCore) {
            request.commitFirst = commitFirst;
            request.sharesCore = sharesCore;
        }
        turn = claimed.claimedTurn();
        claimed.order(turn, request, own, nextAt);
        // The order stands even if the waking throws, so its turn must not be given out again.
        out = true;
        claimed.carrier().wake();
    }

    /** How the run ended, as a {@link RunEnd}; or {@link #PENDING}. */
    public long poll(long number) {
        if (out && number == job && request.hasReplied(turn) && !wanting) {
            out = false;
            end = request.end;
            requireNonNull(worker).answered(turn);
        }
        return out || number != job ? PENDING : end;
    }

    /** What a completed run left, for the vote. */
    public Image result() {
        return request.result(copy);
    }

    public int slot() {
        return slot;
    }

    /** The core of the latest run. */
    public int core() {
        return core;
    }

    /** The job of the latest run. */
    public long job() {
        return job;
    }

    /** Whether its replica is with a worker, as far as {@link #poll} has seen. */
    public boolean isOut() {
        return out;
    }

    /** Whether its replica is with a worker that the watchdog has given up on, and has yet to be abandoned. */
    public boolean isLost() {
        return out && !wanting && requireNonNull(worker).isLost();
    }

    /** A replica that is with a worker is left there for good, and the lane stays out until it has a new one. */
    public void abandon() {
        if (out) {
            wanting = true;
        } else {
            replicas.discard(slot);
        }
    }

    /** Takes the replica that was made for an abandoned one, if it is ready. */
    public void takeReplacement() {
        RunRequest made = fresh;
        if (made != null) {
            request = made;
            replicas.slots.replace(slot, made.slot);
            job = -1;
            out = false;
            wanting = false;
            fresh = null;
        }
    }

    /** The background thread. */
    void renew() {
        if (lacksReplica()) {
            fresh = newRequest.apply(replicas.slots.newSlot());
        }
    }

    boolean serves(ReplicaSet task) {
        return replicas.equals(task);
    }

    /** Any thread. It reads the two fields in the order opposite to that in which they are cleared. */
    boolean lacksReplica() {
        return fresh == null && wanting;
    }
}
