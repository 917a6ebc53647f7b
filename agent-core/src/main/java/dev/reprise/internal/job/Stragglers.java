package dev.reprise.internal.job;

import dev.reprise.internal.cores.CostEstimate;
import dev.reprise.internal.job.lane.WorkerLane;
import dev.reprise.internal.recovery.ErrorKind;
import dev.reprise.internal.recovery.RecoveryResult;
import dev.reprise.internal.state.image.Changes;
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

    private final RecoveryResult outvote = new RecoveryResult();
    private final Awaited[] awaited;

    /** The result of a job that was verified while one of its lanes was still running. */
    private static final class Awaited {
        long job = -1;
        long seal;
        boolean changes;
    }

    Stragglers(ReplicaSet replicas, CostEstimate runCost, JobRecords records) {
        this.replicas = replicas;
        this.runCost = runCost;
        this.records = records;

        awaited = new Awaited[replicas.size()];
        Arrays.setAll(awaited, slot -> new Awaited());
    }

    /** Looks for the end of a lane's run of an earlier job. Returns whether the lane can run another. */
    boolean catchUp(ThreadContext context, WorkerLane lane) {
        if (!lane.isOut()) {
            return true;
        }
        long end = lane.poll(lane.job());
        if (end != WorkerLane.PENDING) {
            judgeLate(context, lane, end);
        } else if (lane.isLost()) {
            lane.abandon();
            records.badRun(context, Notice.WORKER_LOST, lane.job(), cpuOf(context, lane));
            context.testScheduler.erred(lane.core(), null, true);
        } else {
            lane.takeReplacement();
        }
        return !lane.isOut();
    }

    /**
     * Brings back the replicas of a quorum, and deals with the others. Returns those that join it, since their results were only damaged.
     *
     * @param lanes by slot
     */
    int settle(ThreadContext context, RunLog log, WorkerLane[] lanes, int started) {
        long job = log.job();
        int quorum = log.quorum();
        WorkerLane winner = lanes[Integer.numberOfTrailingZeros(quorum)];
        int joined = 0;
        for (WorkerLane lane : lanes) {
            int slot = 1 << lane.slot();
            if ((log.ended() & slot) != 0) {
                replicas.slots.recall(lane.slot());
                joined |= (quorum & slot) == 0 && joins(context, lane, lane.poll(job), winner) ? slot : 0;
            } else if ((started & slot) != 0) {
                awaited[lane.slot()].job = job;
                awaited[lane.slot()].seal = replicas.slot(winner.slot()).image().sealed;
                awaited[lane.slot()].changes =
                        Changes.areIn(replicas.slot(winner.slot()).image());
            }
        }
        return joined;
    }

    /** Judges a lane that has ended outside the quorum. True if its result is the quorum's after all. One that is right in another form is left to follow that. */
    private boolean joins(ThreadContext context, WorkerLane lane, long end, WorkerLane winner) {
        Image right = replicas.slot(winner.slot()).image();
        Image own = replicas.slot(lane.slot()).image();
        if (end == RunEnd.COMPLETED && own.sealed == right.sealed) {
            return replicas.mendResult(lane.slot()) && Vote.agree(own, right);
        } else if (end != WorkerLane.DECLINED) {
            Image whole = replicas.replica(winner.slot()).wholeImage();
            if (end == RunEnd.COMPLETED
                    && replicas.replica(lane.slot()).wholeImage().sameAs(whole)) {
                return false;
            }
            describe(context, lane, end, winner, whole);
            records.badRun(context);
            blame(context, lane, end);
        }
        return false;
    }

    private void judgeLate(ThreadContext context, WorkerLane lane, long end) {
        Awaited verified = awaited[lane.slot()];
        if (verified.job != lane.job() || end == WorkerLane.DECLINED) {
            return;
        }
        Image own = replicas.slot(lane.slot()).image();
        if (end == RunEnd.COMPLETED && own.sealed == verified.seal) {
            replicas.adopt(lane.slot(), verified.seal);
        } else if (end != RunEnd.COMPLETED || Changes.areIn(own) == verified.changes) {
            records.badRun(context, Notice.OUTVOTED, lane.job(), cpuOf(context, lane));
            blame(context, lane, end);
        }
    }

    private void describe(ThreadContext context, WorkerLane lane, long end, WorkerLane winner, Image right) {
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
            records.nameDifference(right, replica.graph().image());
        }
        if (records.journaling(context) && (end == RunEnd.COMPLETED || replica.captureWreckage())) {
            // Results are numbered from 1, as in a recovery.
            records.image(context, winner.slot(), winner.core(), RunEnd.of(RunEnd.Kind.COMPLETED, 0, 1), right);
            records.image(
                    context,
                    lane.slot(),
                    lane.core(),
                    end == RunEnd.COMPLETED ? RunEnd.of(RunEnd.Kind.COMPLETED, 0, 2) : end,
                    replica.graph().image());
        }
    }

    private void blame(ThreadContext context, WorkerLane lane, long end) {
        if (isEvidence(end)) {
            context.testScheduler.countOutvote(lane.core(), records.task, lane.slot());
            context.testScheduler.outvoted(lane.core(), runCost.nanos());
        }
    }

    private static boolean isEvidence(long end) {
        return RunEnd.kind(end) != RunEnd.Kind.JVM_ERROR;
    }

    private int cpuOf(ThreadContext context, WorkerLane lane) {
        return context.mover.pool.core(lane.core()).cpu;
    }
}
