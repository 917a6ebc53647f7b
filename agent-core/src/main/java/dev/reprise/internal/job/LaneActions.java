package dev.reprise.internal.job;

import static java.util.Objects.requireNonNull;

import dev.reprise.Health;
import dev.reprise.internal.cores.Clock;
import dev.reprise.internal.cores.CostEstimate;
import dev.reprise.internal.cores.TaskGuard;
import dev.reprise.internal.recovery.Actions;
import dev.reprise.internal.recovery.Situation;
import dev.reprise.internal.state.commissioning.CommissionedLaw;
import dev.reprise.internal.state.replica.Origin;
import dev.reprise.internal.state.replica.Replica;
import dev.reprise.internal.state.replica.ReplicaSet;
import dev.reprise.internal.state.replica.RunEnd;
import dev.reprise.internal.state.replica.SealedInputs;
import org.jspecify.annotations.Nullable;

/** One task as the recovery policy sees it: its lanes, its guard and their costs, on the real machine. */
final class LaneActions implements Actions {
    private static final int MOST_JOURNALED_IMAGES = 8;

    private final CallerLane caller;
    private final RunLog log;
    private final ReplicaSet replicas;
    private final SealedInputs inputs;
    private final ResultTally tally;
    private final TaskGuard guard;
    private final CostEstimate runCost;
    private final float[] shareLeft;
    private final JobRecords records;
    private final Clock clock;

    /** How each lane last ended, with its result's number. */
    private final long[] latest;

    /** That of the thread that is recovering, from {@link #open} on. The ladder's calls are taped, so they cannot carry it. */
    private @Nullable ThreadContext recovering;

    private int journaled;
    private long thisRunNanos;
    private long deadline;

    LaneActions(
            TaskStatus status,
            CommissionedLaw commission,
            CallerLane caller,
            RunLog log,
            TaskGuard guard,
            CostEstimate runCost,
            JobRecords records,
            Clock clock) {
        this.caller = caller;
        this.log = log;
        this.guard = guard;
        this.runCost = runCost;
        this.records = records;
        this.clock = clock;
        replicas = status.replicas;
        inputs = status.inputs;
        shareLeft = commission.shareLeft();
        tally = new ResultTally(commission.mapping()::newReservedImage, replicas.repairs);
        latest = new long[2];
    }

    /** Starts on a job, and numbers the results of its first runs. */
    void open(ThreadContext context, Situation situation) {
        recovering = context;
        journaled = 0;
        deadline = situation.deadline;
        tally.clear();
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
        return log.ofPair(lane).end == RunEnd.COMPLETED
                && replicas.mendResult(log.ofPair(lane).slot)
                && tally.hasQuorum(replicas.slot(log.ofPair(lane).slot).image(), cores);
    }

    @Override
    public long now() {
        return clock.now();
    }

    @Override
    public void pauseUntil(long time) {
        clock.pauseUntil(time);
    }

    @Override
    public boolean moveTo(int core) {
        return context().mover.moveTo(core);
    }

    @Override
    public boolean guard() {
        return log.isOnOneCore()
                ? guard.passesInRecovery(context().tester, log.job())
                : guard.passesAsSuspect(context().tester, log.job(), deadline);
    }

    @Override
    public int resumeStep(int replica, Origin origin) {
        return replicas.replica(log.ofPair(replica).slot).resumeStep(RunEnd.step(latest[replica]), origin);
    }

    @Override
    public long runNanos(int fromStep) {
        return (long) Math.ceil((double) Math.max(runCost.nanos(), thisRunNanos) * shareLeft[fromStep]);
    }

    @Override
    public long run(int replica, int fromStep) {
        long end = caller.run(context().mover, replica, fromStep);
        return identify(replica, log.ofPair(replica).core, end);
    }

    @Override
    public boolean memoryWasDamaged() {
        inputs.mend();
        return records.metDamagedMemory();
    }

    /** Numbers a completed run's result, and journals what is new. */
    private long identify(int lane, int core, long raw) {
        Replica run = replicas.replica(log.ofPair(lane).slot);
        int before = tally.distinct();
        boolean completed = RunEnd.completed(raw);
        if (completed) {
            replicas.makeWhole(log.ofPair(lane).slot);
        }
        long end = completed ? RunEnd.of(RunEnd.Kind.COMPLETED, 0, tally.cast(run.image(), knownOrNone(core))) : raw;
        boolean news = completed ? tally.distinct() > before : journaled < latest.length || end != latest[lane];
        if (news
                && records.journaling(context())
                && journaled++ < MOST_JOURNALED_IMAGES
                && (completed || run.captureWreckage())) {
            records.image(context(), lane, core, end, run.image());
        }
        latest[lane] = end;
        return end;
    }

    /** A core that has just left the pool did not keep the thread, which may have run on the other replica's. */
    private int knownOrNone(int core) {
        return context().mover.pool.core(core).state() == Health.CoreState.UNAVAILABLE ? ResultTally.NO_CORE : core;
    }

    private ThreadContext context() {
        return requireNonNull(recovering);
    }
}
