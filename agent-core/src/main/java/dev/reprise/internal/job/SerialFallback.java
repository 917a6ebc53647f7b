package dev.reprise.internal.job;

import dev.reprise.internal.cores.Cost;
import dev.reprise.internal.cores.TaskGuard;
import dev.reprise.internal.job.lane.AimedLane;
import dev.reprise.internal.job.lane.Lane;
import dev.reprise.internal.job.lane.WorkerLane;
import dev.reprise.internal.state.replica.Replicas;
import dev.reprise.internal.state.replica.Seats;
import org.jspecify.annotations.Nullable;

/**
 * Goes on with a parallel job on the task's thread alone, with two of the replicas that no worker has. From here it is a cross-core job, or
 * a same-core one, and is recovered as those are.
 */
final class SerialFallback {
    private final AimedLane first;
    private final AimedLane second;
    private final FirstRuns serial;
    private final Replicas replicas;
    private final boolean fallsBack;
    private final Cost runCost;
    private final TaskGuard guard;
    private final JobRecords records;
    private final Posting posting;

    /** @param pair the lanes of {@code serial} */
    SerialFallback(
            AimedLane[] pair,
            FirstRuns serial,
            TaskStatus status,
            Cost runCost,
            TaskGuard guard,
            JobRecords records,
            Posting posting) {
        this.serial = serial;
        this.runCost = runCost;
        this.guard = guard;
        this.records = records;
        this.posting = posting;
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
                + guard.nanos(TaskGuard.Depth.STAND_IN)
                + guard.screeningNanos()
                + posting.mover().cost.nanos();
    }

    /** Runs a job from its start, on two cores if there are two. Returns as {@link Runs#vote} does. */
    int runAll(long job, int freeSeats) {
        return begin(job, freeSeats, false) ? serial.vote(job) : Runs.TOO_LATE;
    }

    /** Runs a job's first lane. False if that cannot be done, and the job is too late. */
    boolean begin(long job, int freeSeats, boolean hostFollows) {
        if (!seat(freeSeats, posting.pool().home(), posting.pool().partner())) {
            records.fellBack();
            return false;
        }
        serial.start(job, hostFollows);
        return true;
    }

    /**
     * Takes a job whose lanes gave no quorum. Returns as {@link Runs#vote} does.
     *
     * @param ended the seats whose lanes have ended
     */
    int finish(long job, Lane[] lanes, int ended, int freeSeats) {
        int made = 0;
        for (int rest = ended; rest != 0; rest &= rest - 1) {
            made |= lanes[Seats.first(rest)].poll(job) == WorkerLane.DECLINED ? 0 : Integer.lowestOneBit(rest);
        }
        if (Integer.bitCount(made) >= 2) {
            return handToRecovery(job, lanes[Seats.first(made & (made - 1))], lanes[Seats.first(made)]);
        } else if (made != ended) {
            return runAll(job, freeSeats);
        }
        records.fellBack();
        return fallsBack && Integer.bitCount(freeSeats) >= 2
                ? finishOnOneCore(job, made == 0 ? null : lanes[Seats.first(made)], freeSeats)
                : Runs.TOO_LATE;
    }

    /** Recovery starts on the second lane's core. */
    private int handToRecovery(long job, Lane one, Lane other) {
        // The other may be the first lane itself, so it is taken before that is written.
        second.adopt(job, other.seat(), other.core(), other.poll(job));
        first.adopt(job, one.seat(), one.core(), one.poll(job));
        int pair = 1 << first.seat() | 1 << second.seat();
        if (!posting.mover().settleOn(second.core())) {
            return runAll(job, pair);
        }
        replicas.seats.keepOnly(pair);
        serial.reseat();
        serial.takeOver(runCost.nanos());
        return Vote.NO_QUORUM;
    }

    /** @param done a lane whose run has ended, which shows that its core is neither busy nor hung */
    private int finishOnOneCore(long job, @Nullable Lane done, int freeSeats) {
        if (done == null) {
            seat(freeSeats, posting.mover().here(), posting.mover().here());
            serial.start(job, false);
        } else {
            first.adopt(job, done.seat(), done.core(), done.poll(job));
            second.aim(Seats.first(freeSeats & ~(1 << first.seat())), first.core());
            gather();
            serial.startAfter(runCost.nanos());
        }
        serial.insistOnGuard();
        return serial.vote(job);
    }

    /** False if there are not two seats. */
    private boolean seat(int freeSeats, int firstCore, int secondCore) {
        if (Integer.bitCount(freeSeats) < 2) {
            return false;
        }
        first.aim(Seats.first(freeSeats), firstCore);
        second.aim(Seats.first(freeSeats & (freeSeats - 1)), secondCore);
        gather();
        return true;
    }

    private void gather() {
        replicas.seats.recall(first.seat());
        replicas.seats.recall(second.seat());
        replicas.seats.keepOnly(1 << first.seat() | 1 << second.seat());
        serial.reseat();
    }
}
