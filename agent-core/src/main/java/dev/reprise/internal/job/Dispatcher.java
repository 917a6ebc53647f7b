package dev.reprise.internal.job;

import static java.util.Objects.requireNonNull;

import dev.reprise.Placement;
import dev.reprise.Task;
import dev.reprise.Verdict;
import dev.reprise.internal.base.concurrent.Thrown;
import dev.reprise.internal.cores.Clock;
import dev.reprise.internal.journal.CoreRecord;
import dev.reprise.internal.journal.Recorder;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.state.commissioning.Commission;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The way in for the threads that run jobs. It hands each call to its task's {@link Job}, at the calling thread's
 * {@link Station}, and does the chores that fall between jobs. Times are the platform's. It throws only for a caller's
 * mistake.
 */
public final class Dispatcher {
    public final Stations stations;

    private final Clock clock;
    private final Pairing pairing;
    private final Thrown thrown;
    private final Job[] jobs;
    private final IdentityHashMap<Task<?>, Job> byTask = new IdentityHashMap<>();

    /** Most agents have one task, and then need no look-up. */
    private final Object firstTask;

    /** The cores whose quarantine is to be cleared, one bit each. */
    private final AtomicInteger toClear = new AtomicInteger();

    private final AtomicBoolean ended = new AtomicBoolean();

    /** @param thrown takes what the platform or the agent's own code throws */
    public Dispatcher(
            RunHeader run,
            List<Task<?>> tasks,
            List<Commission> commissions,
            List<Deployment> deployments,
            Commons commons,
            Stations stations,
            Thrown thrown) {
        this.stations = stations;
        this.thrown = thrown;
        clock = commons.clock();
        pairing = commons.pairing();
        List<TaskStatus> statuses = IntStream.range(0, tasks.size())
                .mapToObj(i -> new TaskStatus(tasks.get(i), commissions.get(i), deployments.get(i), clock))
                .toList();
        jobs = new Job[tasks.size()];
        stations.first().tasks.set(jobs.length);
        Arrays.setAll(
                jobs,
                i -> JobFactory.of(
                        new Posting(i, commons, stations.first()),
                        statuses,
                        commissions.get(i),
                        run.tasks().get(i).rules(),
                        thrown));

        Arrays.stream(jobs).forEach(job -> byTask.put(job.status.task, job));
        firstTask = tasks.isEmpty() ? this : tasks.get(0);
        if (pairing.equals(Pairing.NONE)) {
            snapshot(0);
        }
    }

    /** Runs a job, with the task's own deadline. */
    public Verdict run(Task<?> task) {
        return runWhole(job(task), Job.OWN_DEADLINE, Job.OWN_DEADLINE);
    }

    /** Runs a job that is late after its deadline, and whose recovery may have to end sooner, for the sake of later jobs. */
    public Verdict run(Task<?> task, long deadline, long recoverBy) {
        return runWhole(job(task), clock.timeOf(deadline), clock.timeOf(recoverBy));
    }

    private Verdict runWhole(Job job, long deadline, long recoverBy) {
        Station station = enter(job);
        if (station == null) {
            return Verdict.SKIPPED;
        }
        try {
            job.begin(deadline, recoverBy, false);
            return finish(job, station);
        } finally {
            leave(station);
        }
    }

    /** The first half of {@link #run(Task, long, long)}. */
    public void begin(Task<?> task, long deadline, long recoverBy) {
        Job job = job(task);
        Station station = enter(job);
        if (station != null) {
            try {
                job.begin(clock.timeOf(deadline), clock.timeOf(recoverBy), true);
            } finally {
                leave(station);
            }
        }
    }

    public Verdict finish(Task<?> task) {
        Job job = job(task);
        Station station = enter(job);
        if (station == null) {
            return job.finishAfterClosing();
        }
        try {
            return finish(job, station);
        } finally {
            leave(station);
        }
    }

    private Verdict finish(Job job, Station station) {
        Verdict verdict = job.finish();
        // A standby must take over from a thread that is stuck, though the others go on.
        if (!stations.isAnotherStuck(station)) {
            pairing.beat();
        }
        long now = job.times().endedAt();
        try {
            station.returnHomeIfPlanned();
            if (verdict.actuated()) {
                job.afterVerdict();
            }
            if (station.mover.hasLostCore()) {
                station.reports.report(CoreRecord.Reason.PLATFORM);
            }
            if (station.recorder.snapshotDue(now)) {
                station.recorder.snapshot(now, station.mover.pool);
                job.joinSnapshot();
            }
            if (!station.hostLendsTime && verdict != Verdict.SKIPPED && station.slackTests.due(now)) {
                station.followThread();
                station.slackTests.work(now + (job.times().recoverBy() - now) / 4, false);
            }
        } catch (Throwable e) {
            thrown.set(e);
        }
        return verdict;
    }

    /** @param testing false to spend the time only on the diagnosis of a core that no job needs */
    public void idle(long until, boolean testing) {
        Station station = pairing.admits() ? stations.enterBetweenJobs() : null;
        if (station == null) {
            unpinIfClosing();
            return;
        }
        try {
            catchUp(station);
            station.followThread();
            station.idle(clock.timeOf(until), testing);
            if (testing) {
                screenAhead(station, clock.timeOf(until));
            }
        } catch (Throwable e) {
            thrown.set(e);
        } finally {
            leave(station);
        }
    }

    /** Spends idle time on the screenings that this thread's tasks will owe. They are the station's own, so another thread may take a task meanwhile. */
    private void screenAhead(Station station, long until) {
        for (Job job : jobs) {
            if (job.posting.lastStation().equals(station)
                    && job.posting.isSettled()
                    && !job.guard.passesAhead(station.tests, until)) {
                station.slackTests.failed(job.guard);
                return;
            }
        }
    }

    /** Tells a parallel task's next job when the one after it is due. The thread that will run it. */
    public void announce(Task<?> task, long nanoTime) {
        job(task).announce(clock.timeOf(nanoTime));
    }

    /** Has a task follow a plan, from its next job on. Any thread. */
    public void assign(Task<?> task, @Nullable Assignment assignment) {
        job(task).posting.wanted = assignment;
    }

    /** Whether a plan has taken some task's protection away. Any thread. */
    public boolean hasShed() {
        return Stream.of(jobs)
                .map(job -> job.posting.wanted)
                .anyMatch(wanted -> wanted != null && wanted.shed() != null);
    }

    /** Whether some test fails on every core that has tried it. Any thread. */
    public boolean hasContradiction() {
        return Stream.of(jobs).anyMatch(job -> job.guard.isContradicted());
    }

    /** The rarest fault that a task's result from one core is screened for. Any thread. */
    public OptionalDouble activation(Task<?> task) {
        return job(task).guard.activation();
    }

    /** Where a task runs: as the agent has chosen, unless it names no placement and a plan has chosen less. Any thread. */
    public Deployment deployment(Task<?> task) {
        Assignment wanted = job(task).posting.wanted;
        Deployment own = status(task).deployment;
        boolean byPlan = task.placement() == Placement.AUTO
                && wanted != null
                && wanted.shed() == null
                && wanted.placement().compareTo(own.placement()) < 0;
        return byPlan ? new Deployment(requireNonNull(wanted).placement(), Messages.BY_PLAN.toString()) : own;
    }

    /** The most replicas of a task that its plan runs apart. Any thread. */
    public int plannedLanes(Task<?> task) {
        Assignment wanted = job(task).posting.wanted;
        if (wanted == null) {
            return Integer.MAX_VALUE;
        }
        return wanted.replicated() ? 1 + Integer.bitCount(wanted.partners()) : 1;
    }

    /** Returns the core of this number to the pool before the next job. Any thread. */
    public void clear(int cpu) {
        int core = stations.first().mover.pool.placeOf(cpu);
        if (core < 0) {
            throw Messages.unknownCore(cpu);
        }
        toClear.accumulateAndGet(1 << core, (cores, one) -> cores | one);
        stations.nudge();
    }

    /**
     * Once closing has begun, ends the jobs that were only begun. False while a job is running, unless it will never end.
     *
     * @param lost tells a thread that will never leave its job, though the watchdog has yet to find that
     */
    public boolean shut(Predicate<Thread> lost) {
        if (!stations.closing() || !stations.shut(lost)) {
            return false;
        } else if (!ended.getAndSet(true)) {
            for (Job job : jobs) {
                if (job.posting.lastStation().entry.isShut()) {
                    job.abandon();
                }
            }
            try {
                lastRecords();
            } catch (Throwable e) {
                thrown.set(e);
            }
        }
        return true;
    }

    /** Makes a task go on from another process's last job, while this one is admitted to none. False if its state cannot be loaded. */
    public boolean resume(int task, Handover handover) {
        return jobs[task].resume(handover);
    }

    /** Journals the cores and each task's state, while no job can run. */
    public void snapshot() {
        snapshot(clock.now());
    }

    /** Whether no job would be run, since another process is active. */
    public boolean standsBy() {
        return !pairing.admits();
    }

    /** A watchdog for these tasks, which reports through a recorder of its own. */
    public Watchdog newWatchdog(Recorder recorder) {
        return new Watchdog(jobs, stations, clock, recorder);
    }

    /** What other threads see of each task. */
    public List<TaskStatus> statuses() {
        return Arrays.stream(jobs).map(job -> job.status).toList();
    }

    /** @throws IllegalArgumentException if the agent lacks the task */
    public TaskStatus status(Task<?> task) {
        return job(task).status;
    }

    @SuppressWarnings("ReferenceEquality")
    private Job job(Task<?> task) {
        Job job = task == firstTask ? jobs[0] : byTask.get(task);
        if (job == null) {
            throw Messages.unknownTask(task);
        }
        return job;
    }

    private @Nullable Station enter(Job job) {
        if (!pairing.admits() || !stations.enter(job.posting)) {
            unpinIfClosing();
            return null;
        }
        Station station = job.posting.station();
        try {
            catchUp(station);
            station.follow(job.posting.assignment);
            job.joinSnapshot();
        } catch (Throwable e) {
            thrown.set(e);
        }
        return station;
    }

    private void leave(Station station) {
        if (stations.closing()) {
            station.mover.release();
        } else {
            station.mover.unpinGuest();
        }
        station.entry.leave();
    }

    private void unpinIfClosing() {
        if (stations.closing()) {
            stations.release();
        }
    }

    /** Takes in what other threads have found or asked for. */
    private void catchUp(Station station) {
        station.reports.takeNews();
        if (station.nudged) {
            station.nudged = false;
            station.rank(stations.rankOf(station));
            station.clear(toClear.getAndSet(0));
        }
    }

    private void lastRecords() {
        for (Station station : stations.all()) {
            if (station.entry.isShut()) {
                station.mover.releaseAny();
                if (pairing.admits()) {
                    station.reports.takeNews();
                    station.clear(toClear.getAndSet(0));
                }
            }
        }
        if (stations.isShut() && pairing.admits()) {
            snapshot();
        }
    }

    private void snapshot(long now) {
        Station station = stations.first();
        station.reports.takeNews();
        station.recorder.snapshot(now, station.mover.pool);
        for (Job job : jobs) {
            job.snapshot();
        }
    }
}
