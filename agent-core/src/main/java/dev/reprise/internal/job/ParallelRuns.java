package dev.reprise.internal.job;

import dev.reprise.internal.cores.Cost;
import dev.reprise.internal.cores.Meter;
import dev.reprise.internal.cores.TaskGuard;
import dev.reprise.internal.job.lane.AimedLane;
import dev.reprise.internal.job.lane.CallerLane;
import dev.reprise.internal.job.lane.Lane;
import dev.reprise.internal.job.lane.WorkerLane;
import dev.reprise.internal.job.lane.WorkerScreening;
import dev.reprise.internal.recovery.pool.CorePool;
import dev.reprise.internal.selftest.UnitTest;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.replica.Replicas;
import dev.reprise.internal.state.replica.RunEnd;
import dev.reprise.internal.state.replica.Seats;
import java.util.function.BooleanSupplier;

/**
 * Runs a job's lanes at the same time, and takes the first two that agree. Of two lanes, the task's thread runs the first. A job that
 * gets no quorum here goes to a {@link SerialFallback}.
 */
final class ParallelRuns implements Runs {
    /** How long a parked worker may take to start. */
    private static final long WAKE_NANOS = 100_000;

    private final Replicas replicas;
    private final JobTimes times;
    private final Cost runCost;
    private final Meter meter;
    private final Posting posting;

    private final FirstRuns serial;
    private final TaskGuard guard;
    private final SerialFallback fallback;
    private final Dissent dissent;
    private final int release;

    /** By seat. The first is the task's thread's, if there are two. */
    private final Lane[] lanes;

    private final AimedLane own;
    private final WorkerLane[] lent;
    private final Image[] results;
    private final BooleanSupplier settled = this::isSettled;
    private final WorkerScreening.Listener screenings = this::screeningFailed;

    // The present job. All but the first two are sets: of seats, and then of cores.
    private long job;
    private long nextAt;
    private int started;
    private int ended;
    private int completed;
    private int quorum;
    private int cores;
    private boolean onWorkers;
    private boolean begun;
    private boolean split;
    private boolean guardOwed;

    ParallelRuns(
            TaskStatus status,
            JobTimes times,
            Cost runCost,
            FirstRuns serial,
            TaskGuard guard,
            SerialFallback fallback,
            JobRecords records,
            Posting posting) {
        this.times = times;
        this.runCost = runCost;
        this.serial = serial;
        this.guard = guard;
        this.fallback = fallback;
        this.posting = posting;
        replicas = status.replicas;
        meter = new Meter(posting.clock(), runCost);

        release = posting.commons.releases().add(status.task.period().toNanos());
        own = fallback.firstLane();
        lanes = new Lane[status.task.replicas()];
        lanes[0] = own;
        lent = new WorkerLane[lanes.length == 2 ? 1 : lanes.length];
        for (int i = 0; i < lent.length; i++) {
            int seat = lanes.length - lent.length + i;
            lent[i] = new WorkerLane(
                    seat,
                    replicas,
                    status.inputs,
                    status.mapping,
                    status.task.hangTimeout().toNanos(),
                    posting.commons.workers());
            lanes[seat] = lent[i];
        }
        results = new Image[lanes.length];
        dissent = new Dissent(replicas, runCost, records, posting);
    }

    /** A gap between the replicas would show nothing that two cores do not, so all waits for the vote, unless a plan has them take turns. */
    @Override
    public void start(long number, boolean hostFollows) {
        split = hostFollows;
        begun = false;
        if (hostFollows && !posting.mayRunAtOnce()) {
            open(number);
            begun = fallback.begin(job, freeSeats(), true);
        }
    }

    @Override
    public void announce(long time) {
        posting.commons.releases().announce(release, time);
    }

    @Override
    public int vote(long number) {
        if (begun) {
            return serial.vote(job);
        }
        if (split) {
            posting.station().followThread();
        }
        open(number);
        CorePool pool = posting.pool();
        own.aim(0, pool.home());
        // Its own lane makes sure of the core after its run, while it waits for the worker anyway.
        int here = posting.mover().wasPlacedOn(pool.home()) && callerRuns()
                ? pool.home()
                : own.place(CallerLane.FIRST, true);
        if (pool.partner() == here
                || !posting.mayRunAtOnce()
                || guard.wantsTurns(pool.core(here).healthy())
                || !ready(here)) {
            return fallback.runAll(job, freeSeats());
        }
        cores = pool.forLanes() & ~(callerRuns() ? 1 << here : 0);
        startLanes();
        if (callerRuns()) {
            serial.holdIfLong();
            runOwn();
        }
        guardOwed = !serial.guardBeside(job) && guard.screens();
        if (!isSettled()) {
            await();
        }
        if (quorum == Vote.NO_QUORUM && !hasQuorumOnceMended()) {
            posting.commons.workers().takeFailures(screenings);
            return fallback.finish(job, lanes, ended, freeSeats());
        }
        verified();
        return serial.clears(job, firstCore(), lastCore()) ? quorum : SHARED_FAULT;
    }

    @Override
    public void afterVerdict() {
        if (guardOwed && onWorkers && guard.isDueAfterVerdict(times.recoverBy())) {
            posting.station().followThread();
            if (!guard.passesAfterVerdict(job)) {
                posting.slackTests().failed(guard);
            }
        }
    }

    @Override
    public int firstCore() {
        return onWorkers ? lanes[Seats.first(quorum)].core() : serial.firstCore();
    }

    @Override
    public int lastCore() {
        return onWorkers ? lanes[Seats.first(quorum & (quorum - 1))].core() : serial.lastCore();
    }

    /** A worker's replica is put back when it is next lent. */
    @Override
    public void abandon() {
        serial.abandon();
    }

    private void open(long number) {
        job = number;
        started = 0;
        ended = 0;
        completed = 0;
        quorum = Vote.NO_QUORUM;
        guardOwed = false;
        onWorkers = false;
        nextAt = posting.commons.releases().started(release, times.startedAt());
        for (WorkerLane lane : lent) {
            dissent.catchUp(lane);
            if (lane.poll(lane.job()) == WorkerLane.DECLINED) {
                posting.commons.workers().takeFailures(screenings);
            }
        }
    }

    private void screeningFailed(int core, UnitTest unit, long round) {
        posting.slackTests().failedOnWorker(core, unit, round);
    }

    private boolean callerRuns() {
        return lent.length < lanes.length;
    }

    /** Does what the replicas need of each other, before they part. False if the task's thread must run this job alone. */
    private boolean ready(int here) {
        boolean ready = !callerRuns() || replicas.ready(here, 0);
        for (WorkerLane lane : lent) {
            if (!lane.isOut()) {
                ready &= lane.poll(lane.job()) == WorkerLane.DECLINED
                        ? replicas.ready(here, lane.seat())
                        : replicas.seats.mendBeforeLending(lane.seat());
            }
        }
        return ready && !replicas.isReordering();
    }

    /** Starts each lane that has its replica and can have a worker. The cores of the tasks' threads are the last choice. */
    private void startLanes() {
        int here = posting.mover().here();
        int homes = 1 << here | posting.reports().othersHomes();
        for (WorkerLane lane : lent) {
            if ((started & 1 << lane.seat()) == 0 && dissent.catchUp(lane)) {
                int core = freeCore(cores & ~homes);
                core = core < 0 ? freeCore(cores & ~(1 << here)) : core;
                core = core < 0 ? freeCore(cores) : core;
                if (core >= 0 && lane.aim(core, (homes & 1 << core) != 0, nextAt)) {
                    cores &= ~(1 << core);
                    started |= 1 << lane.seat();
                    lane.submit(job);
                }
            }
        }
    }

    private int freeCore(int among) {
        for (int rest = among; rest != 0; rest &= rest - 1) {
            if (posting.commons.workers().isFree(Seats.first(rest))) {
                return Seats.first(rest);
            }
        }
        return -1;
    }

    private void runOwn() {
        boolean timed = job % RunTimes.TIMED_EVERY == 0;
        if (timed) {
            meter.start();
        }
        long start = timed ? posting.clock().now() : 0;
        started |= 1;
        own.submit(job);
        if (posting.mover().isAstray()) {
            own.adopt(job, 0, own.core(), WorkerLane.DECLINED);
        } else if (timed && own.poll(job) == RunEnd.COMPLETED) {
            runCost.observe(meter.own(posting.clock().now() - start, 1));
        }
    }

    /** Takes the results that have come. True once there is a quorum, or nothing to wait for. */
    private boolean isSettled() {
        if (cores != 0 && Integer.bitCount(started) < lanes.length) {
            startLanes();
        }
        for (int rest = started & ~ended; rest != 0; rest &= rest - 1) {
            int seat = Seats.first(rest);
            long end = lanes[seat].poll(job);
            ended |= end == Lane.PENDING ? 0 : 1 << seat;
            if (end == RunEnd.COMPLETED) {
                completed |= 1 << seat;
                replicas.ended(seat, end);
                take(seat, lanes[seat].result());
                quorum = Vote.quorum(results, completed);
            }
        }
        return quorum != Vote.NO_QUORUM
                || (ended == started && (cores == 0 || Integer.bitCount(started) == lanes.length));
    }

    @SuppressWarnings("ReferenceEquality")
    private void take(int seat, Image result) {
        // Storing a reference costs the collector's barrier.
        if (results[seat] != result) {
            results[seat] = result;
        }
    }

    /**
     * Waits past the time at which a worker is expected, for as long as finishing on one core would take, and for no more than half of the time that this would leave to spare. So no
     * job takes over twice what the better choice would have. For a worker that is busy with another job, it waits only as long as a run takes.
     */
    private void await() {
        long now = posting.clock().now();
        long expected = now + runCost.nanos() + WAKE_NANOS;
        boolean inTheWay = !callerRuns() && (cores & 1 << posting.mover().here()) == 0;
        long spinUntil = inTheWay ? 0 : expected;
        if (Integer.bitCount(started) < 2) {
            posting.station().waiter.await(settled, spinUntil, Math.min(expected, times.recoverBy()));
        }
        if (quorum == Vote.NO_QUORUM && Integer.bitCount(started) >= 2) {
            long spare = times.recoverBy() - fallback.nanos() - expected;
            long inTime = spare < 0 ? times.recoverBy() - expected : spare / 2;
            long patience = fallback.isAllowed() ? Math.min(fallback.nanos(), inTime) : inTime;
            posting.station().waiter.await(settled, spinUntil, expected + Math.max(0, patience));
        }
    }

    /** Brings back the replicas that have ended, and votes on their own images, since a reply may have been damaged. */
    private boolean hasQuorumOnceMended() {
        for (int rest = ended; rest != 0; rest &= rest - 1) {
            int seat = Seats.first(rest);
            replicas.seats.recall(seat);
            if ((completed & 1 << seat) != 0) {
                replicas.mendResult(seat);
                take(seat, replicas.seat(seat).image());
            }
        }
        quorum = Vote.quorum(results, completed);
        return quorum != Vote.NO_QUORUM;
    }

    private void verified() {
        if (!callerRuns()) {
            quorum = dissent.settle(job, lent, quorum, ended, started);
        }
        onWorkers = true;
        replicas.seats.keepOnly(quorum);
        times.end(posting.clock().now());
        for (int rest = quorum; rest != 0; rest &= rest - 1) {
            posting.pool().core(lanes[Seats.first(rest)].core()).busyNanos += runCost.nanos();
        }
    }

    /** The seats that no worker has, the reserve among them. */
    private int freeSeats() {
        int free = (1 << replicas.size()) - 1;
        for (WorkerLane lane : lent) {
            free &= lane.isOut() ? ~(1 << lane.seat()) : ~0;
        }
        return free;
    }
}
