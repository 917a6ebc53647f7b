package dev.reprise.internal.job;

import dev.reprise.Placement;
import dev.reprise.internal.base.concurrent.Admission;
import dev.reprise.internal.cores.Clock;
import dev.reprise.internal.cores.CoreReports;
import dev.reprise.internal.cores.Mover;
import dev.reprise.internal.cores.SlackTests;
import dev.reprise.internal.journal.Recorder;
import dev.reprise.internal.recovery.pool.CorePool;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Where one task is posted: the station of the thread that ran it last. The parts of its jobs reach that thread's through this. */
final class Posting {
    final int task;
    final Admission admission;
    final Commons commons;

    /** What a plan wants from the next job on. Any thread. */
    volatile @Nullable Assignment wanted;

    /** What the present job follows. */
    @Nullable
    Assignment assignment;

    private final List<Consumer<Station>> followers = new ArrayList<>();
    private Station station;

    // For other threads.
    private volatile Station shown;
    private volatile boolean wanders;

    private boolean hasRun;

    Posting(int task, Commons commons, Station first) {
        this.task = task;
        this.commons = commons;
        admission = new Admission(task);
        station = first;
        shown = first;
    }

    /** Adds a part that keeps something of the station's at hand, and must be told of another. */
    void onMove(Consumer<Station> follower) {
        followers.add(follower);
    }

    /** The task has been admitted at a station, which may be the one that it had. */
    @SuppressWarnings("ReferenceEquality")
    void admittedAt(Station now) {
        if (now != station) {
            wanders = hasRun;
            station = now;
            shown = now;
            for (int i = 0; i < followers.size(); i++) {
                followers.get(i).accept(now);
            }
        }
        hasRun = true;
    }

    /** The thread that runs the task. */
    Station station() {
        return station;
    }

    /** Any thread. A task that has never run counts as the first station's. */
    Station lastStation() {
        return shown;
    }

    /** Whether its jobs have run at more than one station, so that nobody knows which thread would run the next. Any thread. */
    boolean wanders() {
        return wanders;
    }

    /** Whether its next job is likely to run at the same station as its last. Any thread. */
    @SuppressWarnings("ReferenceEquality")
    boolean isSettled() {
        return !wanders && wanted == assignment;
    }

    /** Whether the present job's replicas may run at the same time. */
    boolean mayRunAtOnce() {
        return assignment == null || (assignment.replicated() && assignment.placement() == Placement.PARALLEL);
    }

    /** Whether a plan has chosen one core for the task, with none lost. */
    boolean isPlannedForOneCore() {
        return assignment != null && assignment.partners() == 0 && assignment.shed() == null;
    }

    /** Whether the present job is to be run more than once, if its task is protected. */
    boolean isReplicated() {
        return assignment == null || assignment.replicated();
    }

    Clock clock() {
        return commons.clock();
    }

    Mover mover() {
        return station.mover;
    }

    CorePool pool() {
        return station.mover.pool;
    }

    CoreReports reports() {
        return station.reports;
    }

    SlackTests slackTests() {
        return station.slackTests;
    }

    Recorder recorder() {
        return station.recorder;
    }
}
