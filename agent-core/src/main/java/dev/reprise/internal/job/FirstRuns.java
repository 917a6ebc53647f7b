package dev.reprise.internal.job;

import dev.reprise.Health;
import dev.reprise.Placement;
import dev.reprise.internal.cores.CostEstimate;
import dev.reprise.internal.cores.CpuMeter;
import dev.reprise.internal.cores.TaskGuard;
import dev.reprise.internal.job.lane.CallerLane;
import dev.reprise.internal.job.lane.Lane;
import dev.reprise.internal.recovery.pool.Core;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.replica.Notice;
import dev.reprise.internal.state.replica.ReplicaSet;
import dev.reprise.internal.state.replica.RunEnd;
import java.util.Arrays;

/** Runs a job's lanes one after the other on the task's thread, with the guard between them where it is due, and votes. */
final class FirstRuns implements Runs {
    private static final long LONG_RUN_NANOS = 250_000;

    final CallerLane[] lanes;
    final RunTimes runTimes;
    final Clearance clearance;

    private final int task;

    private final boolean moves;
    private final ReplicaSet replicas;
    private final Image[] results;
    private final JobTimes times;
    private final TaskGuard guard;

    private final CostEstimate runCost;
    private final CostEstimate guardCost;
    private final CpuMeter guardMeter;
    private final TaskBinding binding;
    /** How many of the lanes the present job uses. */
    private int used;

    private boolean split;
    private boolean mustGuard;
    private TaskGuard.Depth depth = TaskGuard.Depth.NONE;

    /** Whether the present core has failed this job's guard. */
    private boolean failedGuard;

    private boolean toldOfMisfit;

    private int firstCore;

    FirstRuns(
            int task,
            CallerLane[] lanes,
            TaskStatus status,
            JobTimes times,
            CostEstimate runCost,
            TaskGuard guard,
            TaskBinding binding) {
        this.task = task;
        this.times = times;
        this.guard = guard;
        this.runCost = runCost;
        guardCost = new CostEstimate(guard.nanos(binding.context().tests, TaskGuard.Depth.WHOLE));
        guardMeter = new CpuMeter(binding.clock(), guardCost);
        this.binding = binding;
        replicas = status.replicas;

        moves = status.deployment.placement() != Placement.SAME_CORE;
        this.lanes = lanes;
        used = lanes.length;
        results = new Image[lanes.length];
        Arrays.setAll(results, index -> lanes[index].result());
        clearance = new Clearance(times, guard, binding);

        runTimes = new RunTimes(binding.clock(), runCost);
    }

    @Override
    public void start(long job, boolean hostFollows) {
        split = hostFollows;
        used = binding.isReplicated() ? lanes.length : 1;
        mustGuard = false;
        firstCore = lanes[0].place(CallerLane.FIRST, true);
        holdIfLong();
        runTimes.startFirst(
                job,
                times.startedAt(),
                split || moves || used == 1 || depthOn(firstCore, true) != TaskGuard.Depth.NONE);
        lanes[0].submit(job);
        runTimes.endFirst(lanes[0].poll(job));
        if (split) {
            guard.awaitSecondRun(binding.context().tests, job);
        }
    }

    /** In place of {@link #start}, for a first lane that has adopted a run which took this long. */
    void startAfter(long nanos) {
        split = true;
        used = lanes.length;
        mustGuard = false;
        firstCore = lanes[0].core();
        runTimes.firstTook(nanos);
    }

    /** In place of {@link #vote} too, for two lanes that have adopted runs which gave no quorum. */
    void takeOver(long nanos) {
        startAfter(nanos);
        times.end(runTimes.lastTook(nanos));
    }

    /** Has the present job guarded, whatever the task's setting, if its lanes share a core. */
    void insistOnGuard() {
        mustGuard = true;
    }

    /** Takes in that the lanes run other replicas than before. */
    void reseat() {
        for (int index = 0; index < lanes.length; index++) {
            results[index] = lanes[index].result();
        }
    }

    /** Runs the guard on the present core, beside lanes that run elsewhere, as far as it is due before the verdict. Returns whether any was. */
    boolean guardBeside(long job) {
        depth = guard.depthInParallel(binding.context().tests);
        failedGuard = depth != TaskGuard.Depth.NONE && !passesGuard(job, false, 0);
        if (failedGuard) {
            binding.slackTests().failed(guard);
        }
        return depth != TaskGuard.Depth.NONE;
    }

    /** After the guard: whether the result that these two cores gave may be delivered. */
    boolean clears(long job, int one, int other) {
        return !failedGuard || clearance.clears(job, one, other);
    }

    @Override
    public int vote(long job) {
        int quorum = runRestAndVote(job);
        if (quorum > Vote.NO_QUORUM && lastCore() == firstCore && wasCondemnedMeanwhile()) {
            abandon();
            start(job, false);
            quorum = runRestAndVote(job);
        }
        if (quorum > Vote.NO_QUORUM) {
            credit(job);
        }
        return quorum;
    }

    private int runRestAndVote(long job) {
        int completed = lanes[0].poll(job) == RunEnd.COMPLETED ? 1 : 0;
        long end = RunEnd.COMPLETED;
        depth = TaskGuard.Depth.NONE;
        failedGuard = false;
        for (int index = 1; index < used; index++) {
            int core = lanes[index].place(lanes[index - 1].core(), split);
            holdIfLong();
            // If the first's core has since proved unreachable, nobody knows that the two ran apart.
            firstCore = core(firstCore).state() == Health.CoreState.UNAVAILABLE ? core : firstCore;
            guardBetween(job, core);
            runTimes.startLast();
            lanes[index].submit(job);
            end = lanes[index].poll(job);
            firstCore = binding.mover().isAstray() ? core : firstCore;
            completed |= end == RunEnd.COMPLETED ? 1 << index : 0;
        }
        if (used == 1) {
            runTimes.startLast();
        }
        runTimes.endLast(end);
        times.end(runTimes.lastEnd);
        int quorum = used == 1 ? completed : Vote.quorum(results, completed);
        quorum = quorum == Vote.NO_QUORUM ? voteAgainIfDamaged(completed) : quorum;
        if (quorum == Vote.NO_QUORUM) {
            return quorum;
        } else if (firstCore != lastCore()) {
            boolean bothDoubted =
                    depth == TaskGuard.Depth.STAND_IN && !core(lastCore()).healthy();
            if (bothDoubted && !failedGuard && !confirms(job)) {
                return Vote.NO_QUORUM;
            }
            return clears(job, firstCore, lastCore()) ? slots() : SHARED_FAULT;
        } else if (used == 1) {
            return passesAlone(job) ? slots() : SHARED_FAULT;
        }
        return !failedGuard && (depth != TaskGuard.Depth.STAND_IN || confirms(job)) ? slots() : Vote.NO_QUORUM;
    }

    private int slots() {
        return 1 << lanes[0].slot() | 1 << lanes[used - 1].slot();
    }

    /** Whether another thread has found fault with the job's one core since the job began, as when it had preempted this one. */
    private boolean wasCondemnedMeanwhile() {
        boolean wasHealthy = core(firstCore).healthy();
        return binding.reports().takeNews() && wasHealthy && !core(firstCore).healthy();
    }

    /** How many lanes the present job uses. */
    int used() {
        return used;
    }

    @Override
    public int firstCore() {
        return firstCore;
    }

    @Override
    public int lastCore() {
        return coreOf(used - 1);
    }

    @Override
    public void abandon() {
        for (Lane lane : lanes) {
            lane.abandon();
        }
    }

    /** The core that is known to have run a lane. */
    int coreOf(int lane) {
        return lane == 0 ? firstCore : lanes[lane].core();
    }

    /** Only a pin keeps a long run from being moved to the other replica's core and back. */
    void holdIfLong() {
        if (runCost.nanos() > LONG_RUN_NANOS) {
            binding.mover().holdGuest();
        }
    }

    private int voteAgainIfDamaged(int completed) {
        for (int index = 0; index < used; index++) {
            if ((completed & 1 << index) != 0) {
                replicas.mendResult(lanes[index].slot());
            }
        }
        return Vote.quorum(results, completed);
    }

    private TaskGuard.Depth depthOn(int core, boolean alone) {
        if (mustGuard && alone) {
            return TaskGuard.Depth.STAND_IN;
        }
        boolean standsIn = alone && moves && !binding.isPlannedForOneCore();
        return guard.depthInTurn(
                standsIn,
                alone,
                !core(core).healthy() || (alone && binding.slackTests().isWaryOf(core)));
    }

    /** It comes between the replicas, so a fault cannot spoil both without lasting through it. */
    private void guardBetween(long job, int core) {
        depth = depthOn(core, core == firstCore);
        failedGuard = depth != TaskGuard.Depth.NONE && !passesGuard(job, core == firstCore, runTimes.anotherRunNanos());
        if (failedGuard && core != firstCore) {
            binding.slackTests().failed(guard);
        }
    }

    /** A protected task that a plan runs only once has nothing but the guard. */
    private boolean passesAlone(long job) {
        depth = guard.depthInTurn(true, true, true);
        boolean passed = depth == TaskGuard.Depth.NONE || passesGuard(job, true, 0);
        if (depth != TaskGuard.Depth.NONE) {
            times.endNow();
        }
        if (!passed) {
            binding.slackTests().failed(guard);
        }
        return passed;
    }

    /** @param restNanos what the job has yet to do after the guard */
    private boolean passesGuard(long job, boolean alone, long restNanos) {
        long start = binding.clock().now();
        long expected = guard.nanos(binding.context().tests, depth);
        guardMeter.start();
        boolean passed = guard.passes(binding.context().tests, depth, job, alone, times.recoverBy() - restNanos);
        charge(start);
        if (!toldOfMisfit
                && depth != TaskGuard.Depth.BUDGETED
                && expected + 2 * restNanos > times.deadline() - times.startedAt()) {
            toldOfMisfit = true;
            binding.reports().doesNotFit(Notice.GUARD_MAKES_LATE, task, job);
        }
        return passed;
    }

    /** A fault that comes and goes can spoil both runs and rest in between. So the core is screened again, and the last run is made once more. */
    private boolean confirms(long job) {
        guardMeter.start();
        boolean passed = guard.passesAgain(binding.context().tests, job);
        charge(times.endedAt());
        passed = passed && repeats(job, 1);
        times.endNow();
        return passed;
    }

    /** Runs a lane once more on the present core, and returns whether that gives the other's result. */
    boolean repeats(long job, int lane) {
        lanes[lane].submit(job);
        return lanes[lane].poll(job) == RunEnd.COMPLETED && voteAgainIfDamaged(0b11) != Vote.NO_QUORUM;
    }

    /** Books the tests since some time to the present core. */
    private void charge(long start) {
        long nanos = guardMeter.own(binding.clock().now() - start, 1);
        guardCost.observe(nanos);
        core(binding.mover().here()).busyNanos += nanos;
    }

    /** Books a job without an error to the cores that ran it. */
    private void credit(long job) {
        int lastCore = lastCore();
        runTimes.learn();
        core(firstCore).busyNanos += runTimes.firstNanos;
        core(lastCore).busyNanos += runTimes.lastNanos;
        if (lastCore == firstCore && depth == TaskGuard.Depth.NONE) {
            binding.reports().deliveredUntested(task, lastCore, job);
        }
    }

    private Core core(int index) {
        return binding.pool().core(index);
    }
}
