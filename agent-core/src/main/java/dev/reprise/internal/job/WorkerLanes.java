package dev.reprise.internal.job;

import dev.reprise.internal.cores.CostEstimate;
import dev.reprise.internal.job.lane.WorkerLane;
import dev.reprise.internal.state.replica.ReplicaSet;
import dev.reprise.internal.state.replica.RunEnd;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** A parallel task's lanes on workers: one beside the caller's own run, or three in place of it. It submits a job to them, and collects their runs in the log. */
final class WorkerLanes {
    /** How long a parked worker may take to start. */
    private static final long WAKE_NANOS = 100_000;

    private final ReplicaSet replicas;
    private final RunLog log;
    private final JobTimes times;
    private final CostEstimate runCost;
    private final SharedServices shared;
    private final Stragglers stragglers;
    private final int release;
    private final int runsWanted;
    private final WorkerLane[] lanes;
    private final Predicate<ThreadContext> settled = this::isSettled;

    // The present job: when the next is due, the slots whose runs have started, and the cores that have none yet.
    private long nextAt;
    private int started;
    private int cores;

    WorkerLanes(
            TaskStatus status,
            RunLog log,
            JobTimes times,
            CostEstimate runCost,
            JobRecords records,
            SharedServices shared) {
        this.log = log;
        this.times = times;
        this.runCost = runCost;
        this.shared = shared;
        replicas = status.replicas;
        release = shared.releases().add(status.task.period().toNanos());
        runsWanted = status.task.replicas();
        long hangNanos = status.task.hangTimeout().toNanos();
        lanes = IntStream.range(runsWanted == 2 ? 1 : 0, runsWanted)
                .mapToObj(slot ->
                        new WorkerLane(slot, replicas, status.inputs, status.mapping, hangNanos, shared.workers()))
                .toArray(WorkerLane[]::new);
        stragglers = new Stragglers(replicas, runCost, records);
    }

    /** Whether the task's thread runs the first slot itself. */
    boolean leaveFirstToCaller() {
        return lanes.length < runsWanted;
    }

    /** Tells when the parallel job after the task's next is due. */
    void announce(long time) {
        shared.releases().announce(release, time);
    }

    /** Starts on a job, and takes in what has become of earlier ones' runs. */
    void open(ThreadContext context) {
        nextAt = shared.releases().started(release, times.startedAt());
        for (WorkerLane lane : lanes) {
            stragglers.catchUp(context, lane);
            if (lane.poll(lane.job()) == WorkerLane.DECLINED) {
                takeFailedScreenings(context);
            }
        }
    }

    void takeFailedScreenings(ThreadContext context) {
        shared.workers().takeFailures(context.failedScreenings);
    }

    /** Does what the replicas need of each other, before they part. False if the task's thread must run this job alone. */
    boolean ready(int here) {
        boolean ready = !leaveFirstToCaller() || replicas.ready(here, 0);
        for (WorkerLane lane : lanes) {
            if (!lane.isOut()) {
                ready &= lane.poll(lane.job()) == WorkerLane.DECLINED
                        ? replicas.ready(here, lane.slot())
                        : replicas.slots.mendBeforeLending(lane.slot());
            }
        }
        return ready && !replicas.isReordering();
    }

    /** Starts as many runs as there are free workers for. The rest start as {@link #isSettled} finds more. */
    void submit(ThreadContext context, int here) {
        started = leaveFirstToCaller() ? 1 : 0;
        cores = context.mover.pool.forLanes() & ~(leaveFirstToCaller() ? 1 << here : 0);
        startLanes(context);
    }

    /** Takes the runs that have ended, and votes. True once there is a quorum, or nothing to wait for. */
    boolean isSettled(ThreadContext context) {
        if (cores != 0 && Integer.bitCount(started) < runsWanted) {
            startLanes(context);
        }
        for (WorkerLane lane : lanes) {
            long end = (started & ~log.ended() & 1 << lane.slot()) == 0 ? WorkerLane.PENDING : lane.poll(log.job());
            if (end == RunEnd.COMPLETED) {
                log.add(lane.slot(), lane.core(), replicas.ended(lane.slot(), end), lane.result());
                log.vote();
            } else if (end != WorkerLane.PENDING) {
                log.add(
                        lane.slot(),
                        lane.core(),
                        end,
                        replicas.slot(lane.slot()).image());
            }
        }
        return log.quorum() != Vote.NO_QUORUM
                || (log.ended() == started && (cores == 0 || Integer.bitCount(started) == runsWanted));
    }

    /**
     * Waits past the time at which a worker is expected, for as long as finishing on one core would take, and for no more than half of the time that this would leave to spare. So no job takes over twice what
     * the better choice would have. For a worker that is busy with another job, it waits only as long as a run takes.
     *
     * @param oneCoreNanos how long finishing on one core takes
     * @param mayGiveUp false to wait for as long as there is time, since that is not allowed
     */
    void await(ThreadContext context, long oneCoreNanos, boolean mayGiveUp) {
        long expected = shared.clock().now() + runCost.nanos() + WAKE_NANOS;
        boolean inTheWay = !leaveFirstToCaller() && (cores & 1 << context.mover.here()) == 0;
        long spinUntil = inTheWay ? 0 : expected;
        if (Integer.bitCount(started) < 2) {
            context.waiter.await(settled, context, spinUntil, Math.min(expected, times.recoverBy()));
        }
        if (log.quorum() == Vote.NO_QUORUM && Integer.bitCount(started) >= 2) {
            long spare = times.recoverBy() - oneCoreNanos - expected;
            long inTime = spare < 0 ? times.recoverBy() - expected : spare / 2;
            long patience = mayGiveUp ? Math.min(oneCoreNanos, inTime) : inTime;
            context.waiter.await(settled, context, spinUntil, expected + Math.max(0, patience));
        }
    }

    /** Once there is a quorum, deals with any third run. */
    void settle(ThreadContext context) {
        if (!leaveFirstToCaller()) {
            log.join(stragglers.settle(context, log, lanes, started));
        }
    }

    /** The slots that no worker has, the reserve among them. */
    int freeSlots() {
        int free = (1 << replicas.size()) - 1;
        for (WorkerLane lane : lanes) {
            free &= lane.isOut() ? ~(1 << lane.slot()) : ~0;
        }
        return free;
    }

    /** Starts each lane that has its replica and can have a worker. The cores of the tasks' threads are the last choice. */
    private void startLanes(ThreadContext context) {
        int here = context.mover.here();
        int homes = 1 << here | context.reports.othersHomes();
        for (WorkerLane lane : lanes) {
            if ((started & 1 << lane.slot()) == 0 && stragglers.catchUp(context, lane)) {
                int core = freeCore(cores & ~homes);
                core = core < 0 ? freeCore(cores & ~(1 << here)) : core;
                core = core < 0 ? freeCore(cores) : core;
                if (core >= 0 && lane.aim(core, (homes & 1 << core) != 0, nextAt)) {
                    cores &= ~(1 << core);
                    started |= 1 << lane.slot();
                    lane.submit(log.job());
                }
            }
        }
    }

    private int freeCore(int among) {
        for (int rest = among; rest != 0; rest &= rest - 1) {
            if (shared.workers().isFree(Integer.numberOfTrailingZeros(rest))) {
                return Integer.numberOfTrailingZeros(rest);
            }
        }
        return -1;
    }
}
