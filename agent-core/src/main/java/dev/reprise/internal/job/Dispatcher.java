package dev.reprise.internal.job;

import dev.reprise.Task;
import dev.reprise.Verdict;
import dev.reprise.internal.base.concurrent.Gate;
import dev.reprise.internal.base.concurrent.Thrown;
import dev.reprise.internal.cores.Clock;
import dev.reprise.internal.cores.CodeRepair;
import dev.reprise.internal.journal.CoreRecord;
import dev.reprise.internal.journal.Recorder;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.state.commissioning.CommissionedLaw;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The way in for the threads that run jobs. It hands each call to its task's {@link Job}, at the calling thread's
 * {@link ThreadContext}, and does the chores that fall between jobs. Times are the platform's. It throws only for a caller's
 * mistake.
 */
public final class Dispatcher {
    public final ThreadContexts contexts;

    private final Clock clock;
    private final StandbyLink standbyLink;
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
            List<CommissionedLaw> commissions,
            List<Deployment> deployments,
            SharedServices shared,
            ThreadContexts contexts,
            Thrown thrown) {
        this.contexts = contexts;
        this.thrown = thrown;
        clock = shared.clock();
        standbyLink = shared.standbyLink();
        List<TaskStatus> statuses = IntStream.range(0, tasks.size())
                .mapToObj(i -> new TaskStatus(
                        tasks.get(i), commissions.get(i), deployments.get(i), clock, standbyLink.storeOf(i)))
                .toList();
        jobs = new Job[tasks.size()];
        contexts.first().tasks.set(jobs.length);
        Arrays.setAll(
                jobs,
                i -> JobFactory.of(
                        new TaskBinding(i, shared, contexts.first()),
                        statuses,
                        commissions.get(i),
                        run.tasks().get(i).rules(),
                        thrown));

        Arrays.stream(jobs).forEach(job -> byTask.put(job.status.task, job));
        firstTask = tasks.isEmpty() ? this : tasks.get(0);
        if (contexts.first().recorder.journaling()) {
            statuses.forEach(status -> status.replicas.keepChecksum());
        }
        if (standbyLink.isOwner()) {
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
        ThreadContext context = enter(job, false);
        if (context == null) {
            return Verdict.SKIPPED;
        }
        try {
            job.begin(context, deadline, recoverBy, false);
            return finish(job, context);
        } finally {
            leave(context);
        }
    }

    /** The first half of {@link #run(Task, long, long)}. */
    public void begin(Task<?> task, long deadline, long recoverBy) {
        Job job = job(task);
        ThreadContext context = enter(job, false);
        if (context != null) {
            try {
                job.begin(context, clock.timeOf(deadline), clock.timeOf(recoverBy), true);
            } finally {
                leave(context);
            }
        }
    }

    public Verdict finish(Task<?> task) {
        Job job = job(task);
        ThreadContext context = enter(job, job.owesVerdict());
        if (context == null) {
            return job.finishAfterClosing();
        }
        try {
            return finish(job, context);
        } finally {
            leave(context);
        }
    }

    private Verdict finish(Job job, ThreadContext context) {
        Verdict verdict = job.finish(context);

        long now = job.times().endedAt();
        try {
            context.returnHomeIfPlanned();
            if (verdict.actuated()) {
                job.afterVerdict(context);
            }
            if (context.mover.hasLostCore()) {
                context.reports.report(CoreRecord.Reason.PLATFORM);
            }
            if (context.recorder.snapshotDue(now)) {
                context.recorder.snapshot(now, context.mover.pool);
                job.joinSnapshot(context);
            }
            if (!context.hostLendsTime && verdict != Verdict.SKIPPED && context.testScheduler.due(now)) {
                context.followThread();
                context.testScheduler.work(now + (job.times().recoverBy() - now) / 4, false);
            }
        } catch (Throwable e) {
            thrown.set(e);
        }
        return verdict;
    }

    /** @param testing false to spend the time only on the diagnosis of a core that no job needs */
    public void idle(long until, boolean testing) {
        ThreadContext context = standbyLink.isActive() ? contexts.enterBetweenJobs() : null;
        if (context == null) {
            unpinIfClosing();
            return;
        } else if (standbyLink.isLeaving()) {
            leave(context);
            return;
        }
        try {
            catchUp(context);
            context.followThread();
            context.idle(clock.timeOf(until), testing);
            if (testing) {
                screenAhead(context, clock.timeOf(until));
            }
        } catch (Throwable e) {
            thrown.set(e);
        } finally {
            leave(context);
        }
    }

    /** Spends idle time on the screenings that this thread's tasks will owe. They are the context's own, so another thread may take a task meanwhile. */
    private void screenAhead(ThreadContext context, long until) {
        for (Job job : jobs) {
            if (job.binding.lastContext().equals(context)
                    && job.binding.isSettled()
                    && !job.guard.passesAhead(context.tester, until)) {
                context.testScheduler.failed(job.guard);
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
        job(task).binding.wanted = assignment;
    }

    /** How each task is protected now. Any thread. */
    public List<TaskProtection> protections() {
        return Stream.of(jobs)
                .map(job -> new TaskProtection(job.status, job.binding.wanted, job.guard))
                .toList();
    }

    /** @throws IllegalArgumentException if the agent does not use the core of this number */
    public int placeOfCore(int cpu) {
        int core = contexts.first().mover.pool.placeOf(cpu);
        if (core < 0) {
            throw Messages.unknownCore(cpu);
        }
        return core;
    }

    /** Returns a core to the pool before the next job. Any thread. */
    public void clear(int core) {
        toClear.accumulateAndGet(1 << core, (cores, one) -> cores | one);
        contexts.nudge();
    }

    /** Whether some job has been begun, and has no verdict yet. Any thread. */
    public boolean isAnyUndecided() {
        return Stream.of(jobs).anyMatch(job -> job.status.gate.undecided() != Gate.NONE);
    }

    /**
     * Once closing has begun, ends the jobs that were only begun. False while a job is running, unless it will never end.
     *
     * @param lost tells a thread that will never leave its job, though the watchdog has yet to find that
     */
    public boolean shut(Predicate<Thread> lost) {
        if (!contexts.closing() || !contexts.shut(lost)) {
            return false;
        } else if (!ended.getAndSet(true)) {
            for (Job job : jobs) {
                ThreadContext context = job.binding.lastContext();
                if (context.ownership.isShut()) {
                    job.abandon(context);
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

    /** Gives a task the state that another process left, while this one runs no job. False if that cannot be loaded. */
    public boolean resumeState(int task, Handover handover) {
        return jobs[task].delivery.resumeState(handover);
    }

    /** The same for its tunable fields. It throws if they cannot be loaded. */
    public void resumeTunables(int task, Handover handover) {
        jobs[task].sensing.resumeTunables(handover);
    }

    /** The same for its inputs, once every task has its state. It throws if they cannot be loaded. */
    public void resumeInputs(int task, Handover handover) {
        jobs[task].delivery.resumeInputs(handover);
    }

    /** A task was running in the process that this one has taken over from, so its jobs are to come here too. */
    public void expect(int task) {
        jobs[task].status.condition.expected = true;
    }

    /** Journals the cores and each task's state, while no job can run. */
    public void snapshot() {
        snapshot(clock.now());
    }

    /** Whether no job would be run, since another process is active. Asking shows that every task's jobs are wanted. */
    public boolean standsBy() {
        boolean standsBy = !standbyLink.isActive();
        for (int task = 0; standsBy && task < jobs.length; task++) {
            standbyLink.wants(task);
        }
        return standsBy;
    }

    /** A watchdog for these tasks, which reports through a recorder of its own. */
    public Watchdog newWatchdog(Recorder recorder) {
        return new Watchdog(jobs, contexts, clock, recorder);
    }

    /** What other threads see of each task. */
    public List<TaskStatus> statuses() {
        return Arrays.stream(jobs).map(job -> job.status).toList();
    }

    /** @throws IllegalArgumentException if the agent lacks the task */
    public TaskStatus status(Task<?> task) {
        return job(task).status;
    }

    public int placeOf(Task<?> task) {
        return job(task).binding.task;
    }

    @SuppressWarnings("ReferenceEquality")
    private Job job(Task<?> task) {
        Job job = task == firstTask ? jobs[0] : byTask.get(task);
        if (job == null) {
            throw Messages.unknownTask(task);
        }
        return job;
    }

    /** @param finishing whether it is for the second half of a job, which closing admits */
    private @Nullable ThreadContext enter(Job job, boolean finishing) {
        boolean active = standbyLink.isActive();
        if (!active) {
            standbyLink.wants(job.binding.task);
        }
        if (!active || !(contexts.enter(job.binding) || (finishing && contexts.enterToFinish(job.binding)))) {
            unpinIfClosing();
            return null;
        }
        ThreadContext context = job.binding.context();
        // The thread has entered and now looks; one that halts the jobs has written and then looks.
        if (standbyLink.isLeaving() && !(job.owesVerdict() && standbyLink.isActive())) {
            leave(context);
            return null;
        }
        try {
            catchUp(context);
            context.follow(job.binding.assignment);
            job.joinSnapshot(context);
        } catch (Throwable e) {
            thrown.set(e);
        }
        return context;
    }

    private void leave(ThreadContext context) {
        if (contexts.closing()) {
            context.mover.release();
        } else {
            context.mover.unpinGuest();
        }
        context.ownership.leave();
    }

    private void unpinIfClosing() {
        if (contexts.closing()) {
            contexts.release();
        }
    }

    /** Takes in what other threads have found or asked for. */
    private void catchUp(ThreadContext context) {
        context.reports.takeNews();
        if (context.nudged) {
            context.nudged = false;
            context.rank(contexts.rankOf(context));
            context.clear(toClear.getAndSet(0));
        }
    }

    private void lastRecords() {
        for (ThreadContext context : contexts.all()) {
            if (context.ownership.isShut()) {
                context.mover.releaseAny();
                if (standbyLink.isActive()) {
                    context.reports.takeNews();
                    context.clear(toClear.getAndSet(0));
                }
            }
        }
        if (contexts.isShut() && standbyLink.isActive()) {
            snapshot();
        }
    }

    /** One for each task. */
    public List<CodeRepair> repairs() {
        return Stream.of(jobs).map(job -> job.guard.repair).toList();
    }

    private void snapshot(long now) {
        ThreadContext context = contexts.first();
        context.reports.takeNews();
        context.recorder.snapshot(now, context.mover.pool);
        for (Job job : jobs) {
            job.snapshot(job.binding.context());
        }
    }
}
