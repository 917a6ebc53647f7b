package dev.reprise.internal.job;

import dev.reprise.Guard;
import dev.reprise.Health;
import dev.reprise.Placement;
import dev.reprise.internal.health.TaskGuard;
import dev.reprise.internal.image.Image;
import dev.reprise.internal.lane.Cost;
import dev.reprise.internal.lane.InlineLane;
import dev.reprise.internal.lane.Lane;
import dev.reprise.internal.lane.MovedLane;
import dev.reprise.internal.pool.Core;
import dev.reprise.internal.replica.Replicas;
import dev.reprise.internal.replica.RunEnd;
import dev.reprise.internal.vote.Vote;
import java.util.Arrays;

/** A job's first run on each of its lanes, with the guard between them where it is due, and the vote on their results. */
final class FirstRuns {
    final Lane[] lanes;
    final RunTimes runTimes;

    private final int task;
    private final Guard guardSetting;
    private final boolean moves;
    private final Replicas replicas;
    private final Image[] results;
    private final JobTimes times;
    private final TaskGuard guard;
    private final Station station;
    private boolean split;
    private int firstCore;
    private TaskGuard.Finding finding = TaskGuard.Finding.SKIPPED;

    FirstRuns(int task, TaskStatus status, JobTimes times, Cost runCost, TaskGuard guard, Station station) {
        this.task = task;
        this.times = times;
        this.guard = guard;
        this.station = station;
        replicas = status.replicas;
        guardSetting = status.task.guard();
        moves = status.task.placement() == Placement.CROSS_CORE;
        lanes = new Lane[Integer.bitCount(replicas.all())];
        Arrays.setAll(
                lanes,
                index -> moves
                        ? new MovedLane(index, replicas, status.inputs, station.mover())
                        : new InlineLane(index, replicas, status.inputs, station.mover()));
        results = new Image[lanes.length];
        Arrays.setAll(results, index -> replicas.replica(index).image());
        runTimes = new RunTimes(station.clock(), runCost);
    }

    void runFirst(long job, boolean hostFollows) {
        split = hostFollows;
        firstCore = lanes[0].place(Lane.FIRST, true);
        runTimes.startFirst(job, times.startedAt(), split || moves || lanes.length == 1 || needsGuard(firstCore, true));
        lanes[0].submit(job, 0);
        runTimes.endFirst(lanes[0].poll(job));
    }

    /** Returns the replicas whose result may be delivered, or {@link Vote#NO_QUORUM}. */
    int runRestAndVote(long job) {
        int completed = lanes[0].poll(job) == RunEnd.COMPLETED ? 1 : 0;
        long end = RunEnd.COMPLETED;
        boolean guarded = false;
        for (int index = 1; index < lanes.length; index++) {
            int core = lanes[index].place(lanes[index - 1].core(), split);
            // If the first's core has since proved unreachable, nobody knows that the two ran apart.
            firstCore = core(firstCore).state() == Health.CoreState.UNAVAILABLE ? core : firstCore;
            guarded = needsGuard(core, core == firstCore) && runGuard(job, core);
            runTimes.startLast();
            lanes[index].submit(job, 0);
            end = lanes[index].poll(job);
            firstCore = station.mover().isAstray() ? core : firstCore;
            completed |= end == RunEnd.COMPLETED ? 1 << index : 0;
        }
        if (lanes.length == 1) {
            runTimes.startLast();
        }
        runTimes.endLast(end);
        times.end(runTimes.lastEnd);
        int quorum = Vote.quorum(results, completed);
        quorum = quorum == Vote.NO_QUORUM ? voteAgainIfDamaged(completed) : quorum;
        if (quorum == Vote.NO_QUORUM || (guarded && finding != TaskGuard.Finding.PASSED)) {
            finding = guarded ? finding : TaskGuard.Finding.SKIPPED;
            return Vote.NO_QUORUM;
        }
        credit(job, guarded);
        return quorum;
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
        for (int index = 0; index < lanes.length; index++) {
            if ((completed & 1 << index) != 0) {
                replicas.mendResult(index);
            }
        }
        return Vote.quorum(results, completed);
    }

    private boolean needsGuard(int core, boolean alone) {
        return guardSetting == Guard.ALWAYS
                || (guardSetting == Guard.ON_ERROR && alone && !core(core).healthy());
    }

    /**
     * Runs the guard, and returns whether the job rests on its finding. It comes between the replicas, so a fault cannot spoil both
     * without lasting through it. Two cores that agree are believed even if one of them fails it.
     */
    private boolean runGuard(long job, int core) {
        long start = station.clock().now();
        finding = guard.within(times.deadline() - start - runTimes.anotherRunNanos(), job);
        core(core).busyNanos += station.clock().now() - start;
        if (finding == TaskGuard.Finding.FAILED && core != firstCore) {
            station.slackTests().failed(guard);
        }
        return core == firstCore && finding != TaskGuard.Finding.SKIPPED;
    }

    /** Books a job without an error to the cores that ran it. */
    private void credit(long job, boolean guarded) {
        int lastCore = coreOf(lanes.length - 1);
        runTimes.learn();
        core(firstCore).busyNanos += runTimes.firstNanos;
        core(lastCore).busyNanos += runTimes.lastEnd - runTimes.lastStart;
        if (lastCore == firstCore && !guarded) {
            station.reports().deliveredUntested(task, lastCore, job);
        }
    }

    private Core core(int index) {
        return station.mover().pool.core(index);
    }
}
