package dev.reprise.internal.job;

import dev.reprise.internal.cores.CostEstimate;
import dev.reprise.internal.cores.TaskGuard;
import dev.reprise.internal.job.lane.AimedLane;
import dev.reprise.internal.job.lane.Lane;
import dev.reprise.internal.job.lane.WorkerLane;
import dev.reprise.internal.state.replica.ReplicaSet;
import dev.reprise.internal.state.replica.ReplicaSlots;
import org.jspecify.annotations.Nullable;

/**
 * Goes on with a parallel job on the task's thread alone, with two of the replicas that no worker has. From here it is a cross-core job, or
 * a same-core one, and is recovered as those are.
 */
final class SerialFallback {
    private final AimedLane first;
    private final AimedLane second;
    private final FirstRuns serial;
    private final ReplicaSet replicas;
    private final boolean fallsBack;
    private final CostEstimate runCost;
    private final TaskGuard guard;
    private final JobRecords records;
    private final TaskBinding binding;

    /** @param pair the lanes of {@code serial} */
    SerialFallback(
            AimedLane[] pair,
            FirstRuns serial,
            TaskStatus status,
            CostEstimate runCost,
            TaskGuard guard,
            JobRecords records,
            TaskBinding binding) {
        this.serial = serial;
        this.runCost = runCost;
        this.guard = guard;
        this.records = records;
        this.binding = binding;
        first = pair[0];
        second = pair[1];
        replicas = status.replicas;
        fallsBack = status.task.sameCoreFallback() && replicas.frames == null;
    }

    /** The lane in which the task's thread runs its own replica. */
    AimedLane firstLane() {
        return first;
    }

    boolean isAllowed() {
        return fallsBack;
    }

    /** About how long it takes to finish a job on one core. Putting a replica back is counted as a run. */
    long nanos() {
        return 4 * runCost.nanos()
                + guard.nanos(binding.context().tests, TaskGuard.Depth.STAND_IN)
                + guard.screeningNanos(binding.context().tests)
                + binding.mover().cost.nanos();
    }

    /** Runs a job from its start, on two cores if there are two. Returns as {@link Runs#vote} does. */
    int runAll(long job, int freeSlots) {
        return begin(job, freeSlots, false) ? serial.vote(job) : Runs.TOO_LATE;
    }

    /** Runs a job's first lane. False if that cannot be done, and the job is too late. */
    boolean begin(long job, int freeSlots, boolean hostFollows) {
        if (!slot(freeSlots, binding.pool().home(), binding.pool().partner())) {
            records.fellBack();
            return false;
        }
        serial.start(job, hostFollows);
        return true;
    }

    /**
     * Takes a job whose lanes gave no quorum. Returns as {@link Runs#vote} does.
     *
     * @param ended the slots whose lanes have ended
     */
    int finish(long job, Lane[] lanes, int ended, int freeSlots) {
        int made = 0;
        for (int rest = ended; rest != 0; rest &= rest - 1) {
            made |= lanes[ReplicaSlots.first(rest)].poll(job) == WorkerLane.DECLINED ? 0 : Integer.lowestOneBit(rest);
        }
        if (Integer.bitCount(made) >= 2) {
            return handToRecovery(job, lanes[ReplicaSlots.first(made & (made - 1))], lanes[ReplicaSlots.first(made)]);
        } else if (made != ended) {
            return runAll(job, freeSlots);
        }
        records.fellBack();
        return fallsBack && Integer.bitCount(freeSlots) >= 2
                ? finishOnOneCore(job, made == 0 ? null : lanes[ReplicaSlots.first(made)], freeSlots)
                : Runs.TOO_LATE;
    }

    /** Recovery starts on the second lane's core. */
    private int handToRecovery(long job, Lane one, Lane other) {
        // The other may be the first lane itself, so it is taken before that is written.
        second.adopt(job, other.slot(), other.core(), other.poll(job));
        first.adopt(job, one.slot(), one.core(), one.poll(job));
        int pair = 1 << first.slot() | 1 << second.slot();
        if (!binding.mover().settleOn(second.core())) {
            return runAll(job, pair);
        }
        replicas.slots.keepOnly(pair);
        serial.reseat();
        serial.takeOver(runCost.nanos());
        return Vote.NO_QUORUM;
    }

    /** @param done a lane whose run has ended, which shows that its core is neither busy nor hung */
    private int finishOnOneCore(long job, @Nullable Lane done, int freeSlots) {
        if (done == null) {
            slot(freeSlots, binding.mover().here(), binding.mover().here());
            serial.start(job, false);
        } else {
            first.adopt(job, done.slot(), done.core(), done.poll(job));
            second.aim(ReplicaSlots.first(freeSlots & ~(1 << first.slot())), first.core());
            gather();
            serial.startAfter(runCost.nanos());
        }
        serial.insistOnGuard();
        return serial.vote(job);
    }

    /** False if there are not two slots. */
    private boolean slot(int freeSlots, int firstCore, int secondCore) {
        if (Integer.bitCount(freeSlots) < 2) {
            return false;
        }
        first.aim(ReplicaSlots.first(freeSlots), firstCore);
        second.aim(ReplicaSlots.first(freeSlots & (freeSlots - 1)), secondCore);
        gather();
        return true;
    }

    private void gather() {
        replicas.slots.recall(first.slot());
        replicas.slots.recall(second.slot());
        replicas.slots.keepOnly(1 << first.slot() | 1 << second.slot());
        serial.reseat();
    }
}
