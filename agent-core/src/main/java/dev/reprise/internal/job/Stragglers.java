package dev.reprise.internal.job;

import dev.reprise.internal.cores.CostEstimate;
import dev.reprise.internal.job.lane.Lane;
import dev.reprise.internal.job.lane.WorkerLane;
import dev.reprise.internal.recovery.ErrorKind;
import dev.reprise.internal.recovery.RecoveryResult;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.replica.Notice;
import dev.reprise.internal.state.replica.Replica;
import dev.reprise.internal.state.replica.ReplicaSet;
import dev.reprise.internal.state.replica.RunEnd;
import java.util.Arrays;

/**
 * Deals with the lanes of a parallel task that are outside a quorum: those that gave another result, those that end after their job, and
 * those that never end. A core whose run is outvoted goes to diagnosis. One whose run hangs may only have been busy, so it is just tested
 * harder. Neither is given the law's known answers, which could hang the task's thread there.
 */
final class Stragglers {
    private final ReplicaSet replicas;
    private final CostEstimate runCost;
    private final JobRecords records;
    private final TaskBinding binding;
    private final RecoveryResult outvote = new RecoveryResult();
    private final Awaited[] awaited;

    /** The result of a job that was verified while one of its lanes was still running. */
    private static final class Awaited {
        long job = -1;
        long seal;
    }

    Stragglers(ReplicaSet replicas, CostEstimate runCost, JobRecords records, TaskBinding binding) {
        this.replicas = replicas;
        this.runCost = runCost;
        this.records = records;
        this.binding = binding;
        awaited = new Awaited[replicas.size()];
        Arrays.setAll(awaited, slot -> new Awaited());
    }

    /** Looks for the end of a lane's run of an earlier job. Returns whether the lane can run another. */
    boolean catchUp(WorkerLane lane) {
        if (!lane.isOut()) {
            return true;
        }
        long end = lane.poll(lane.job());
        if (end != Lane.PENDING) {
            judgeLate(lane, end);
        } else if (lane.isLost()) {
            lane.abandon();
            records.badRun(Notice.WORKER_LOST, lane.job(), cpuOf(lane));
            binding.slackTests().erred(lane.core(), null, true);
        } else {
            lane.takeReplacement();
        }
        return !lane.isOut();
    }

    /**
     * Brings back the replicas of a quorum, and deals with the others. Returns the quorum, which a result that was only damaged may join.
     *
     * @param lanes by slot
     */
    int settle(long job, WorkerLane[] lanes, int quorum, int ended, int started) {
        WorkerLane winner = lanes[Integer.numberOfTrailingZeros(quorum)];
        int holders = quorum;
        for (WorkerLane lane : lanes) {
            int slot = 1 << lane.slot();
            if ((ended & slot) != 0) {
                replicas.slots.recall(lane.slot());
                holders |= (quorum & slot) == 0 && joins(lane, lane.poll(job), winner) ? slot : 0;
            } else if ((started & slot) != 0) {
                awaited[lane.slot()].job = job;
                awaited[lane.slot()].seal = replicas.slot(winner.slot()).image().sealed;
            }
        }
        return holders;
    }

    /** Judges a lane that has ended outside the quorum. True if its result is right after all. */
    private boolean joins(WorkerLane lane, long end, Lane winner) {
        Image right = replicas.slot(winner.slot()).image();
        Image own = replicas.slot(lane.slot()).image();
        if (end == RunEnd.COMPLETED && own.sealed == right.sealed) {
            return replicas.mendResult(lane.slot()) && Vote.agree(own, right);
        } else if (end != WorkerLane.DECLINED) {
            describe(lane, end, winner, right);
            records.badRun();
            blame(lane, end);
        }
        return false;
    }

    private void judgeLate(WorkerLane lane, long end) {
        Awaited verified = awaited[lane.slot()];
        if (verified.job != lane.job() || end == WorkerLane.DECLINED) {
            return;
        }
        if (end == RunEnd.COMPLETED && replicas.slot(lane.slot()).image().sealed == verified.seal) {
            replicas.adopt(lane.slot(), verified.seal);
        } else {
            records.badRun(Notice.OUTVOTED, lane.job(), cpuOf(lane));
            blame(lane, end);
        }
    }

    private void describe(WorkerLane lane, long end, Lane winner, Image right) {
        Replica replica = replicas.replica(lane.slot());
        outvote.clear();
        outvote.error = ErrorKind.of(end);
        outvote.rung = RecoveryResult.Rung.OUTVOTE;
        outvote.retryEnd = RecoveryResult.RetryEnd.SUCCESS;
        outvote.culprit = isEvidence(end) ? lane.core() : -1;
        records.erred(outvote);
        records.incident.core = lane.core();
        records.incident.otherCore = winner.core();
        records.incident.step = RunEnd.step(end);
        records.incident.exception = RunEnd.threw(end) ? replica.thrown() : null;
        if (end == RunEnd.COMPLETED) {
            records.nameDifference(right, replica.image());
        }
        if (records.journaling() && (end == RunEnd.COMPLETED || replica.captureWreckage())) {
            // Results are numbered from 1, as in a recovery.
            records.image(winner.slot(), winner.core(), RunEnd.of(RunEnd.Kind.COMPLETED, 0, 1), right);
            records.image(
                    lane.slot(),
                    lane.core(),
                    end == RunEnd.COMPLETED ? RunEnd.of(RunEnd.Kind.COMPLETED, 0, 2) : end,
                    replica.image());
        }
    }

    private void blame(Lane lane, long end) {
        if (isEvidence(end)) {
            binding.slackTests().outvoted(lane.core(), runCost.nanos());
        }
    }

    private static boolean isEvidence(long end) {
        return RunEnd.kind(end) != RunEnd.Kind.JVM_ERROR;
    }

    private int cpuOf(Lane lane) {
        return binding.pool().core(lane.core()).cpu;
    }
}
