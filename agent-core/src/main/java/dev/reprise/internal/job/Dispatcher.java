package dev.reprise.internal.job;

import dev.reprise.Task;
import dev.reprise.Verdict;
import dev.reprise.internal.handoff.Entry;
import dev.reprise.internal.handoff.Thrown;
import dev.reprise.internal.journal.CoreRecord;
import dev.reprise.internal.journal.Recorder;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.lane.Clock;
import dev.reprise.internal.law.Commission;
import dev.reprise.internal.pool.CorePool;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/**
 * The way in for the task's thread. It admits one thread at a time, hands each call to its task's {@link Job}, and does the chores that
 * fall between jobs. Times are the platform's. It throws only for a caller's mistake.
 */
public final class Dispatcher {
    private final Entry entry;
    private final Station station;
    private final Clock clock;
    private final Pairing pairing;
    private final CorePool pool;
    private final Thrown thrown;
    private final Job[] jobs;
    private final IdentityHashMap<Task<?>, Job> byTask = new IdentityHashMap<>();

    /** Most agents have one task, and then need no look-up. */
    private final Object firstTask;

    /** The cores whose quarantine is to be cleared, one bit each. */
    private final AtomicInteger toClear = new AtomicInteger();

    private final AtomicInteger running = new AtomicInteger();
    private boolean hostLendsTime;

    /** @param thrown takes what the platform or the agent's own code throws */
    public Dispatcher(
            RunHeader run,
            List<Task<?>> tasks,
            List<Commission> commissions,
            Station station,
            Entry entry,
            Thrown thrown) {
        this.station = station;
        this.entry = entry;
        this.thrown = thrown;
        clock = station.clock();
        pool = station.mover().pool;
        List<TaskStatus> statuses = IntStream.range(0, tasks.size())
                .mapToObj(i -> new TaskStatus(tasks.get(i), commissions.get(i), clock))
                .toList();
        jobs = new Job[tasks.size()];
        Arrays.setAll(
                jobs,
                i -> JobFactory.of(
                        i, statuses, commissions.get(i), run.tasks().get(i).rules(), station, thrown));
        Arrays.stream(jobs).forEach(job -> byTask.put(job.status.task, job));
        firstTask = tasks.isEmpty() ? this : tasks.get(0);
        pairing = station.pairing();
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
        if (!enter(job)) {
            return Verdict.SKIPPED;
        }
        try {
            job.begin(deadline, recoverBy, false);
            return finish(job);
        } finally {
            leave();
        }
    }

    /** The first half of {@link #run(Task, long, long)}. */
    public void begin(Task<?> task, long deadline, long recoverBy) {
        Job job = job(task);
        if (enter(job)) {
            try {
                job.begin(clock.timeOf(deadline), clock.timeOf(recoverBy), true);
            } finally {
                leave();
            }
        }
    }

    public Verdict finish(Task<?> task) {
        Job job = job(task);
        if (!enter(job)) {
            return job.finishAfterClosing();
        }
        try {
            return finish(job);
        } finally {
            leave();
        }
    }

    private Verdict finish(Job job) {
        Verdict verdict = job.finish();
        pairing.beat();
        long now = job.times().endedAt();
        try {
            if (station.mover().hasLostCore()) {
                station.reports().report(CoreRecord.Reason.PLATFORM);
            }
            if (station.recorder().snapshotDue(now)) {
                snapshot(now);
            }
            if (!hostLendsTime
                    && verdict != Verdict.SKIPPED
                    && station.slackTests().due(now)) {
                station.slackTests().work(now + (job.times().recoverBy() - now) / 4, false);
            }
        } catch (Throwable e) {
            thrown.set(e);
        }
        return verdict;
    }

    public void idle(long until) {
        if (enter(jobs[running.getPlain()])) {
            try {
                hostLendsTime = true;
                station.slackTests().work(clock.timeOf(until), true);
                for (Job job : jobs) {
                    if (!job.guard.passesAhead(clock.timeOf(until))) {
                        station.slackTests().failed(job.guard);
                        break;
                    }
                }
            } catch (Throwable e) {
                thrown.set(e);
            } finally {
                leave();
            }
        }
    }

    /** Tells the next parallel job when the one after it is due. */
    public void announce(long nanoTime) {
        station.releases().announce(clock.timeOf(nanoTime));
    }

    /** Lets the calling thread run anywhere again, if it is the one that was pinned last. Its next job pins it anew. */
    public void unpin() {
        station.mover().release();
    }

    /** Returns the core of this number to the pool before the next job. Any thread. */
    public void clear(int cpu) {
        for (int core = 0; core < pool.size(); core++) {
            if (pool.core(core).cpu == cpu) {
                toClear.accumulateAndGet(1 << core, (cores, one) -> cores | one);
                return;
            }
        }
        throw Messages.unknownCore(cpu);
    }

    /** Once closing has begun, ends the jobs that were only begun. False while a job is running, and on later calls. */
    public boolean shut() {
        if (!entry.closing() || !entry.shut()) {
            return false;
        }
        for (Job job : jobs) {
            job.abandon();
        }
        station.mover().releaseAny();
        try {
            if (pairing.admits()) {
                clearCores();
                snapshot();
            }
        } catch (Throwable e) {
            thrown.set(e);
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
        return new Watchdog(statuses(), entry, clock, recorder, running::get);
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

    private boolean enter(Job job) {
        if (!pairing.admits()) {
            return false;
        } else if (!entry.enter()) {
            unpin();
            return false;
        }
        running.setOpaque(job.index);
        if (toClear.get() != 0) {
            clearCores();
        }
        return true;
    }

    private void leave() {
        if (entry.closing()) {
            unpin();
        }
        entry.leave();
    }

    private void clearCores() {
        try {
            for (int cores = toClear.getAndSet(0); cores != 0; cores &= cores - 1) {
                pool.clear(pool.core(Integer.numberOfTrailingZeros(cores)));
            }
            station.reports().report(CoreRecord.Reason.OPERATOR);
        } catch (Throwable e) {
            thrown.set(e);
        }
    }

    private void snapshot(long now) {
        station.recorder().snapshot(now, pool);
        for (Job job : jobs) {
            job.snapshot();
        }
    }
}
