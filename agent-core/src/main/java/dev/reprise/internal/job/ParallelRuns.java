package dev.reprise.internal.job;

import dev.reprise.internal.cores.CostEstimate;
import dev.reprise.internal.cores.CpuMeter;
import dev.reprise.internal.cores.TaskGuard;
import dev.reprise.internal.job.lane.AimedLane;
import dev.reprise.internal.job.lane.CallerLane;
import dev.reprise.internal.job.lane.Lane;
import dev.reprise.internal.job.lane.WorkerLane;
import dev.reprise.internal.job.lane.WorkerScreening;
import dev.reprise.internal.recovery.pool.CorePool;
import dev.reprise.internal.selftest.UnitTest;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.replica.ReplicaSet;
import dev.reprise.internal.state.replica.ReplicaSlots;
import dev.reprise.internal.state.replica.RunEnd;
import java.util.function.BooleanSupplier;

/**
 * Runs a job's lanes at the same time, and takes the first two that agree. Of two lanes, the task's thread runs the first. A job that
 * gets no quorum here goes to a {@link SerialFallback}.
 */
final class ParallelRuns implements Runs {
    /** How long a parked worker may take to start. */
    private static final long WAKE_NANOS = 100_000;

    private final ReplicaSet replicas;
    private final JobTimes times;
    private final CostEstimate runCost;
    private final CpuMeter meter;
    private final TaskBinding binding;

    private final FirstRuns serial;
    private final TaskGuard guard;
    private final SerialFallback fallback;
    private final Stragglers stragglers;
    private final int release;

    /** By slot. The first is the task's thread's, if there are two. */
    private final Lane[] lanes;

    private final AimedLane own;
    private final WorkerLane[] lent;
    private final Image[] results;
    private final BooleanSupplier settled = this::isSettled;
    private final WorkerScreening.Listener screenings = this::screeningFailed;

    // The present job. All but the first two are sets: of slots, and then of cores.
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
            CostEstimate runCost,
            FirstRuns serial,
            TaskGuard guard,
            SerialFallback fallback,
            JobRecords records,
            TaskBinding binding) {
        this.times = times;
        this.runCost = runCost;
        this.serial = serial;
        this.guard = guard;
        this.fallback = fallback;
        this.binding = binding;
        replicas = status.replicas;
        meter = new CpuMeter(binding.clock(), runCost);

        release = binding.shared.releases().add(status.task.period().toNanos());
        own = fallback.firstLane();
        lanes = new Lane[status.task.replicas()];
        lanes[0] = own;
        lent = new WorkerLane[lanes.length == 2 ? 1 : lanes.length];
        for (int i = 0; i < lent.length; i++) {
            int slot = lanes.length - lent.length + i;
            lent[i] = new WorkerLane(
                    slot,
                    replicas,
                    status.inputs,
                    status.mapping,
                    status.task.hangTimeout().toNanos(),
                    binding.shared.workers());
            lanes[slot] = lent[i];
        }
        results = new Image[lanes.length];
        stragglers = new Stragglers(replicas, runCost, records, binding);
    }

    /** A gap between the replicas would show nothing that two cores do not, so all waits for the vote, unless a plan has them take turns. */
    @Override
    public void start(long number, boolean hostFollows) {
        split = hostFollows;
        begun = false;
        if (hostFollows && !binding.mayRunAtOnce()) {
            open(number);
            begun = fallback.begin(job, freeSlots(), true);
        }
    }

    @Override
    public void announce(long time) {
        binding.shared.releases().announce(release, time);
    }

    @Override
    public int vote(long number) {
        if (begun) {
            return serial.vote(job);
        }
        if (split) {
            binding.context().followThread();
        }
        open(number);
        CorePool pool = binding.pool();
        own.aim(0, pool.home());
        // Its own lane makes sure of the core after its run, while it waits for the worker anyway.
        int here = binding.mover().wasPlacedOn(pool.home()) && callerRuns()
                ? pool.home()
                : own.place(CallerLane.FIRST, true);
        if (pool.partner() == here
                || !binding.mayRunAtOnce()
                || guard.wantsTurns(pool.core(here).healthy())
                || !ready(here)) {
            return fallback.runAll(job, freeSlots());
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
            binding.shared.workers().takeFailures(screenings);
            return fallback.finish(job, lanes, ended, freeSlots());
        }
        verified();
        return serial.clears(job, firstCore(), lastCore()) ? quorum : SHARED_FAULT;
    }

    @Override
    public void afterVerdict() {
        if (guardOwed && onWorkers && guard.isDueAfterVerdict(binding.context().tests, times.recoverBy())) {
            binding.context().followThread();
            if (!guard.passesAfterVerdict(binding.context().tests, job)) {
                binding.slackTests().failed(guard);
            }
        }
    }

    @Override
    public int firstCore() {
        return onWorkers ? lanes[ReplicaSlots.first(quorum)].core() : serial.firstCore();
    }

    @Override
    public int lastCore() {
        return onWorkers ? lanes[ReplicaSlots.first(quorum & (quorum - 1))].core() : serial.lastCore();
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
        nextAt = binding.shared.releases().started(release, times.startedAt());
        for (WorkerLane lane : lent) {
            stragglers.catchUp(lane);
            if (lane.poll(lane.job()) == WorkerLane.DECLINED) {
                binding.shared.workers().takeFailures(screenings);
            }
        }
    }

    private void screeningFailed(int core, UnitTest unit, long round) {
        binding.slackTests().failedOnWorker(core, unit, round);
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
                        ? replicas.ready(here, lane.slot())
                        : replicas.slots.mendBeforeLending(lane.slot());
            }
        }
        return ready && !replicas.isReordering();
    }

    /** Starts each lane that has its replica and can have a worker. The cores of the tasks' threads are the last choice. */
    private void startLanes() {
        int here = binding.mover().here();
        int homes = 1 << here | binding.reports().othersHomes();
        for (WorkerLane lane : lent) {
            if ((started & 1 << lane.slot()) == 0 && stragglers.catchUp(lane)) {
                int core = freeCore(cores & ~homes);
                core = core < 0 ? freeCore(cores & ~(1 << here)) : core;
                core = core < 0 ? freeCore(cores) : core;
                if (core >= 0 && lane.aim(core, (homes & 1 << core) != 0, nextAt)) {
                    cores &= ~(1 << core);
                    started |= 1 << lane.slot();
                    lane.submit(job);
                }
            }
        }
    }

    private int freeCore(int among) {
        for (int rest = among; rest != 0; rest &= rest - 1) {
            if (binding.shared.workers().isFree(ReplicaSlots.first(rest))) {
                return ReplicaSlots.first(rest);
            }
        }
        return -1;
    }

    private void runOwn() {
        boolean timed = job % RunTimes.TIMED_EVERY == 0;
        if (timed) {
            meter.start();
        }
        long start = timed ? binding.clock().now() : 0;
        started |= 1;
        own.submit(job);
        if (binding.mover().isAstray()) {
            own.adopt(job, 0, own.core(), WorkerLane.DECLINED);
        } else if (timed && own.poll(job) == RunEnd.COMPLETED) {
            runCost.observe(meter.own(binding.clock().now() - start, 1));
        }
    }

    /** Takes the results that have come. True once there is a quorum, or nothing to wait for. */
    private boolean isSettled() {
        if (cores != 0 && Integer.bitCount(started) < lanes.length) {
            startLanes();
        }
        for (int rest = started & ~ended; rest != 0; rest &= rest - 1) {
            int slot = ReplicaSlots.first(rest);
            long end = lanes[slot].poll(job);
            ended |= end == Lane.PENDING ? 0 : 1 << slot;
            if (end == RunEnd.COMPLETED) {
                completed |= 1 << slot;
                replicas.ended(slot, end);
                take(slot, lanes[slot].result());
                quorum = Vote.quorum(results, completed);
            }
        }
        return quorum != Vote.NO_QUORUM
                || (ended == started && (cores == 0 || Integer.bitCount(started) == lanes.length));
    }

    @SuppressWarnings("ReferenceEquality")
    private void take(int slot, Image result) {
        // Storing a reference costs the collector's barrier.
        if (results[slot] != result) {
            results[slot] = result;
        }
    }

    /**
     * Waits past the time at which a worker is expected, for as long as finishing on one core would take, and for no more than half of the time that this would leave to spare. So no
     * job takes over twice what the better choice would have. For a worker that is busy with another job, it waits only as long as a run takes.
     */
    private void await() {
        long now = binding.clock().now();
        long expected = now + runCost.nanos() + WAKE_NANOS;
        boolean inTheWay = !callerRuns() && (cores & 1 << binding.mover().here()) == 0;
        long spinUntil = inTheWay ? 0 : expected;
        if (Integer.bitCount(started) < 2) {
            binding.context().waiter.await(settled, spinUntil, Math.min(expected, times.recoverBy()));
        }
        if (quorum == Vote.NO_QUORUM && Integer.bitCount(started) >= 2) {
            long spare = times.recoverBy() - fallback.nanos() - expected;
            long inTime = spare < 0 ? times.recoverBy() - expected : spare / 2;
            long patience = fallback.isAllowed() ? Math.min(fallback.nanos(), inTime) : inTime;
            binding.context().waiter.await(settled, spinUntil, expected + Math.max(0, patience));
        }
    }

    /** Brings back the replicas that have ended, and votes on their own images, since a reply may have been damaged. */
    private boolean hasQuorumOnceMended() {
        for (int rest = ended; rest != 0; rest &= rest - 1) {
            int slot = ReplicaSlots.first(rest);
            replicas.slots.recall(slot);
            if ((completed & 1 << slot) != 0) {
                replicas.mendResult(slot);
                take(slot, replicas.slot(slot).image());
            }
        }
        quorum = Vote.quorum(results, completed);
        return quorum != Vote.NO_QUORUM;
    }

    private void verified() {
        if (!callerRuns()) {
            quorum = stragglers.settle(job, lent, quorum, ended, started);
        }
        onWorkers = true;
        replicas.slots.keepOnly(quorum);
        times.end(binding.clock().now());
        for (int rest = quorum; rest != 0; rest &= rest - 1) {
            binding.pool().core(lanes[ReplicaSlots.first(rest)].core()).busyNanos += runCost.nanos();
        }
    }

    /** The slots that no worker has, the reserve among them. */
    private int freeSlots() {
        int free = (1 << replicas.size()) - 1;
        for (WorkerLane lane : lent) {
            free &= lane.isOut() ? ~(1 << lane.slot()) : ~0;
        }
        return free;
    }
}
