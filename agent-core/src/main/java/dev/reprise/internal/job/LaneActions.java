package dev.reprise.internal.job;

import dev.reprise.Health;
import dev.reprise.internal.cores.CostEstimate;
import dev.reprise.internal.cores.TaskGuard;
import dev.reprise.internal.job.lane.CallerLane;
import dev.reprise.internal.recovery.Actions;
import dev.reprise.internal.recovery.Situation;
import dev.reprise.internal.state.commissioning.CommissionedLaw;
import dev.reprise.internal.state.replica.Origin;
import dev.reprise.internal.state.replica.Replica;
import dev.reprise.internal.state.replica.ReplicaSet;
import dev.reprise.internal.state.replica.RunEnd;
import dev.reprise.internal.state.replica.SealedInputs;

/** One task as the recovery policy sees it: its lanes, its guard and their costs, on the real machine. */
final class LaneActions implements Actions {
    private static final int MOST_JOURNALED_IMAGES = 8;

    private final CallerLane[] lanes;
    private final ReplicaSet replicas;
    private final SealedInputs inputs;
    private final ResultTally ballots;
    private final TaskGuard guard;
    private final CostEstimate runCost;
    private final float[] shareLeft;
    private final JobRecords records;
    private final TaskBinding binding;

    /** How each lane last ended, with its result's number. */
    private final long[] latest;

    private long job;
    private int journaled;
    private long thisRunNanos;
    private long deadline;

    LaneActions(
            TaskStatus status,
            CommissionedLaw commission,
            CallerLane[] lanes,
            TaskGuard guard,
            CostEstimate runCost,
            JobRecords records,
            TaskBinding binding) {
        this.lanes = lanes;
        this.guard = guard;
        this.runCost = runCost;
        this.records = records;
        this.binding = binding;
        replicas = status.replicas;
        inputs = status.inputs;
        shareLeft = commission.shareLeft();
        ballots = new ResultTally(commission.mapping()::newImage, replicas.repairs);
        latest = new long[lanes.length];
    }

    /** Starts on a job, and numbers the results of its first runs. */
    void open(long number, Situation situation) {
        job = number;
        journaled = 0;
        deadline = situation.deadline;
        ballots.clear();
        for (int lane = 0; lane < situation.outcomes.length; lane++) {
            situation.outcomes[lane] = identify(lane, situation.cores[lane], situation.outcomes[lane]);
        }
        // A job can be longer than most. The quicker run shows that, and is less likely to have been paused.
        thisRunNanos =
                Math.min(situation.endedAt[0] - situation.startedAt, situation.endedAt[1] - situation.endedAt[0]);
        thisRunNanos = Math.min(thisRunNanos, 8 * runCost.nanos());
    }

    /** Whether a lane holds a result that two runs gave, on at least so many cores. */
    boolean holdsQuorum(int lane, int cores) {
        return lanes[lane].poll(job) == RunEnd.COMPLETED
                && replicas.mendResult(lanes[lane].slot())
                && ballots.hasQuorum(lanes[lane].result(), cores);
    }

    @Override
    public long now() {
        return binding.clock().now();
    }

    @Override
    public void pauseUntil(long time) {
        binding.clock().pauseUntil(time);
    }

    @Override
    public boolean moveTo(int core) {
        return binding.mover().moveTo(core);
    }

    @Override
    public boolean guard() {
        return lanes[0].core() == lanes[1].core()
                ? guard.passesInRecovery(binding.context().tests, job)
                : guard.passesAsSuspect(binding.context().tests, job, deadline);
    }

    @Override
    public int resumeStep(int replica, Origin origin) {
        return replicas.replica(lanes[replica].slot()).resumeStep(RunEnd.step(latest[replica]), origin);
    }

    @Override
    public long runNanos(int fromStep) {
        return (long) Math.ceil((double) Math.max(runCost.nanos(), thisRunNanos) * shareLeft[fromStep]);
    }

    @Override
    public long run(int replica, int fromStep) {
        CallerLane lane = lanes[replica];
        lane.submit(job, fromStep);
        return identify(replica, lane.core(), lane.poll(job));
    }

    @Override
    public boolean memoryWasDamaged() {
        inputs.mend();
        return records.metDamagedMemory();
    }

    /** Numbers a completed run's result, and journals what is new. */
    private long identify(int lane, int core, long raw) {
        Replica run = replicas.replica(lanes[lane].slot());
        int before = ballots.distinct();
        boolean completed = RunEnd.completed(raw);
        if (completed) {
            replicas.mendResult(lanes[lane].slot());
        }
        long end = completed ? RunEnd.of(RunEnd.Kind.COMPLETED, 0, ballots.cast(run.image(), knownOrNone(core))) : raw;
        boolean news = completed ? ballots.distinct() > before : journaled < latest.length || end != latest[lane];
        if (news
                && records.journaling()
                && journaled++ < MOST_JOURNALED_IMAGES
                && (completed || run.captureWreckage())) {
            records.image(lane, core, end, run.image());
        }
        latest[lane] = end;
        return end;
    }

    /** A core that has just left the pool did not keep the thread, which may have run on the other replica's. */
    private int knownOrNone(int core) {
        return binding.pool().core(core).state() == Health.CoreState.UNAVAILABLE ? ResultTally.NO_CORE : core;
    }
}
