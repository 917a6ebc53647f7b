package dev.reprise.internal.job;

import dev.reprise.Guard;
import dev.reprise.Health;
import dev.reprise.Placement;
import dev.reprise.internal.health.TaskGuard;
import dev.reprise.internal.image.Image;
import dev.reprise.internal.lane.CallerLane;
import dev.reprise.internal.lane.Cost;
import dev.reprise.internal.lane.Lane;
import dev.reprise.internal.lane.Meter;
import dev.reprise.internal.pool.Core;
import dev.reprise.internal.replica.Replicas;
import dev.reprise.internal.replica.RunEnd;
import dev.reprise.internal.vote.Vote;
import java.util.Arrays;

/** Runs a job's lanes one after the other on the task's thread, with the guard between them where it is due, and votes. */
final class FirstRuns implements Runs {
    final CallerLane[] lanes;
    final RunTimes runTimes;
    final Clearance clearance;

    private final int task;
    private final Guard guardSetting;
    private final boolean moves;
    private final Replicas replicas;
    private final Image[] results;
    private final JobTimes times;
    private final TaskGuard guard;
    private final Meter guardMeter;
    private final Posting posting;
    /** How many of the lanes the present job uses. */
    private int used;

    private boolean split;
    private boolean mustGuard;
    private boolean guarded;

    /** Whether the present core has failed the guard of a job that ran on two. */
    private boolean doubted;

    private int firstCore;
    private TaskGuard.Finding finding = TaskGuard.Finding.SKIPPED;

    FirstRuns(
            int task,
            CallerLane[] lanes,
            TaskStatus status,
            JobTimes times,
            Cost runCost,
            TaskGuard guard,
            Posting posting) {
        this.task = task;
        this.times = times;
        this.guard = guard;
        this.posting = posting;
        replicas = status.replicas;
        guardSetting = status.task.guard();
        moves = status.task.placement() != Placement.SAME_CORE;
        this.lanes = lanes;
        used = lanes.length;
        results = new Image[lanes.length];
        Arrays.setAll(results, index -> lanes[index].result());
        clearance = new Clearance(times, guard, posting);
        guardMeter = new Meter(posting.clock(), guard.cost);
        runTimes = new RunTimes(posting.clock(), runCost);
    }

    @Override
    public void start(long job, boolean hostFollows) {
        split = hostFollows;
        used = posting.isReplicated() ? lanes.length : 1;
        mustGuard = false;
        firstCore = lanes[0].place(CallerLane.FIRST, true);
        runTimes.startFirst(job, times.startedAt(), split || moves || used == 1 || needsGuard(firstCore, true));
        lanes[0].submit(job);
        runTimes.endFirst(lanes[0].poll(job));
        if (split) {
            guard.awaitSecondRun(job);
        }
    }

    /** In place of {@link #start}, for a first lane that has adopted a run which took this long. */
    void startAfter(long nanos) {
        split = true;
        used = lanes.length;
        mustGuard = false;
        finding = TaskGuard.Finding.SKIPPED;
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

    /** Runs the guard on the present core, beside lanes that run elsewhere, if the task wants it in every job. */
    void guardBeside(long job) {
        if (guardSetting == Guard.ALWAYS) {
            firstCore = -1;
            runGuard(job, posting.mover().here());
            firstCore = posting.mover().here();
        }
    }

    /** After the guard: whether the result that these two cores gave may be delivered. */
    boolean clears(long job, int one, int other) {
        return guardSetting != Guard.ALWAYS || clearance.clears(job, times.deadline(), one, other, doubted);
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
        guarded = false;
        for (int index = 1; index < used; index++) {
            int core = lanes[index].place(lanes[index - 1].core(), split);
            // If the first's core has since proved unreachable, nobody knows that the two ran apart.
            firstCore = core(firstCore).state() == Health.CoreState.UNAVAILABLE ? core : firstCore;
            guarded = needsGuard(core, core == firstCore) && runGuard(job, core);
            runTimes.startLast();
            lanes[index].submit(job);
            end = lanes[index].poll(job);
            firstCore = posting.mover().isAstray() ? core : firstCore;
            completed |= end == RunEnd.COMPLETED ? 1 << index : 0;
        }
        if (used == 1) {
            runTimes.startLast();
        }
        runTimes.endLast(end);
        times.end(runTimes.lastEnd);
        int quorum = used == 1 ? completed : Vote.quorum(results, completed);
        quorum = quorum == Vote.NO_QUORUM ? voteAgainIfDamaged(completed) : quorum;
        if (quorum == Vote.NO_QUORUM || (guarded && finding != TaskGuard.Finding.PASSED)) {
            finding = guarded ? finding : TaskGuard.Finding.SKIPPED;
            return Vote.NO_QUORUM;
        }
        if (firstCore != lastCore()) {
            if (!clears(job, firstCore, lastCore())) {
                return SHARED_FAULT;
            }
        } else if (!clearance.clearsAlone(job, times.deadline())) {
            finding = TaskGuard.Finding.FAILED;
            return Vote.NO_QUORUM;
        }
        return 1 << lanes[0].seat() | 1 << lanes[used - 1].seat();
    }

    /** Whether another thread has found fault with the job's one core since the job began, as when it had preempted this one. */
    private boolean wasCondemnedMeanwhile() {
        boolean wasHealthy = core(firstCore).healthy();
        return posting.reports().takeNews() && wasHealthy && !core(firstCore).healthy();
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

    /** After a vote with no quorum: whether the core had failed a test, and there was no time to try it again. */
    boolean wasUncleared() {
        return finding == TaskGuard.Finding.UNCLEARED;
    }

    private int voteAgainIfDamaged(int completed) {
        for (int index = 0; index < used; index++) {
            if ((completed & 1 << index) != 0) {
                replicas.mendResult(lanes[index].seat());
            }
        }
        return Vote.quorum(results, completed);
    }

    private boolean needsGuard(int core, boolean alone) {
        return guardSetting == Guard.ALWAYS
                || (mustGuard && alone)
                || (guardSetting == Guard.ON_ERROR && alone && hasSeenError(core));
    }

    /** On this core, or on the one that should have been its witness. */
    private boolean hasSeenError(int core) {
        return !core(core).healthy()
                || posting.slackTests().isWaryOf(core)
                || (moves && posting.pool().lostPartnerToFault());
    }

    /**
     * Runs the guard, and returns whether the job rests on its finding. It comes between the replicas, so a fault cannot spoil both
     * without lasting through it. Two cores that agree are believed even if one of them fails it.
     */
    private boolean runGuard(long job, int core) {
        long start = posting.clock().now();
        guardMeter.start();
        finding = guard.within(times.deadline() - start - runTimes.anotherRunNanos(), job);
        core(core).busyNanos += guardMeter.own(posting.clock().now() - start, 1);
        doubted = finding == TaskGuard.Finding.FAILED && core != firstCore;
        if (doubted) {
            posting.slackTests().failed(guard);
        }
        return core == firstCore && finding != TaskGuard.Finding.SKIPPED;
    }

    /** Books a job without an error to the cores that ran it. */
    private void credit(long job) {
        int lastCore = lastCore();
        runTimes.learn();
        core(firstCore).busyNanos += runTimes.firstNanos;
        core(lastCore).busyNanos += runTimes.lastNanos;
        if (lastCore == firstCore && !guarded) {
            posting.reports().deliveredUntested(task, lastCore, job);
        }
    }

    private Core core(int index) {
        return posting.pool().core(index);
    }
}
