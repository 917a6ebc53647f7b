package dev.reprise.internal.job;

import dev.reprise.Task;
import dev.reprise.Verdict;
import dev.reprise.internal.handoff.Entry;
import dev.reprise.internal.journal.CoreRecord;
import dev.reprise.internal.journal.Recorder;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.law.Commission;
import dev.reprise.internal.pool.CorePool;
import dev.reprise.internal.replica.JobInputs;
import dev.reprise.internal.replica.Replicas;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * The way in for the task's thread. It admits one thread at a time, hands each call to its task's runner, and does the
 * chores that fall between jobs. Times are the platform's.
 */
public final class Dispatcher {
    private final Entry entry = new Entry();
    private final Shared shared;
    private final Machine machine;
    private final TaskRunner[] runners;
    private final IdentityHashMap<Task<?>, TaskRunner> byTask = new IdentityHashMap<>();
    /** Most agents have one task, and then need no look-up. */
    private final Object firstTask;

    /** 1 for each core whose quarantine is to be cleared. */
    private final AtomicIntegerArray toClear = new AtomicIntegerArray(CorePool.MOST);

    private volatile boolean clearWanted;
    private final AtomicInteger running = new AtomicInteger();
    private boolean hostLendsTime;

    /** @param failedCores the places in the pool of the cores that failed the self-test at start-up, one bit each */
    public Dispatcher(
            RunHeader run,
            List<Task<?>> tasks,
            List<Commission> commissions,
            List<TestTask> tests,
            Machine machine,
            Recorder recorder,
            int failedCores) {
        this.machine = machine;
        shared = new Shared(run, tests, machine, recorder, entry);
        runners = new TaskRunner[tasks.size()];
        Arrays.setAll(
                runners,
                i -> new TaskRunner(
                        i, tasks.get(i), commissions.get(i), run.tasks().get(i).rules(), shared));
        Arrays.stream(runners).forEach(runner -> byTask.put(runner.status.task, runner));
        firstTask = tasks.isEmpty() ? this : tasks.get(0);
        snapshot(0);
        shared.reports.report(CoreRecord.Reason.EARLIER_RUN);
        for (int core = 0; core < machine.pool.size(); core++) {
            if ((failedCores & 1 << core) != 0) {
                machine.pool.suspect(machine.pool.core(core), true, 0);
            }
        }
        shared.reports.report(CoreRecord.Reason.TEST);
    }

    /** Runs a job, with the task's own deadline. */
    public Verdict run(Task<?> task) {
        return runWhole(runner(task), TaskRunner.OWN_DEADLINE, TaskRunner.OWN_DEADLINE);
    }

    /** Runs a job that is late after its deadline, and whose recovery may have to end sooner, for the sake of later jobs. */
    public Verdict run(Task<?> task, long deadline, long recoverBy) {
        return runWhole(runner(task), machine.timeOf(deadline), machine.timeOf(recoverBy));
    }

    private Verdict runWhole(TaskRunner runner, long deadline, long recoverBy) {
        if (!enter(runner)) {
            return Verdict.SKIPPED;
        }
        try {
            runner.begin(deadline, recoverBy, false);
            return finish(runner);
        } finally {
            leave();
        }
    }

    /** The first half of {@link #run(Task, long, long)}. */
    public void begin(Task<?> task, long deadline, long recoverBy) {
        TaskRunner runner = runner(task);
        if (enter(runner)) {
            try {
                runner.begin(machine.timeOf(deadline), machine.timeOf(recoverBy), true);
            } finally {
                leave();
            }
        }
    }

    public Verdict finish(Task<?> task) {
        TaskRunner runner = runner(task);
        if (!enter(runner)) {
            return runner.finishAfterClosing();
        }
        try {
            return finish(runner);
        } finally {
            leave();
        }
    }

    private Verdict finish(TaskRunner runner) {
        Verdict verdict = runner.finish();
        long now = runner.decidedAt;
        if (machine.lostCore) {
            machine.lostCore = false;
            shared.reports.report(CoreRecord.Reason.PLATFORM);
        }
        if (shared.recorder.snapshotDue(now)) {
            snapshot(now);
        }
        if (!hostLendsTime && verdict != Verdict.SKIPPED && shared.tester.due(now)) {
            shared.tester.work(now + (runner.recoverBy - now) / 4, false);
        }
        return verdict;
    }

    public void idle(long until) {
        if (enter(runners[running.getPlain()])) {
            try {
                hostLendsTime = true;
                shared.tester.work(machine.timeOf(until), true);
            } finally {
                leave();
            }
        }
    }

    /** Lets the calling thread run anywhere again, if it is the one that was pinned last. Its next job pins it anew. */
    public void unpin() {
        machine.release();
    }

    /** Returns the core of this number to the pool before the next job. Any thread. */
    public void clear(int number) {
        for (int place = 0; place < machine.pool.size(); place++) {
            if (machine.pool.core(place).cpu == number) {
                toClear.set(place, 1);
                clearWanted = true;
                return;
            }
        }
        throw Messages.unknownCore(number);
    }

    /** Admits no new job. Returns whether the caller is inside one, and so must not wait for it. Any thread. */
    public boolean beginClosing() {
        entry.beginClosing();
        return entry.isInside(Thread.currentThread());
    }

    /** Any thread. */
    public boolean closing() {
        return entry.closing();
    }

    /** Once closing has begun, ends the jobs that were only begun. False while a job is running, and on later calls. */
    public boolean shut() {
        if (!entry.closing() || !entry.shut()) {
            return false;
        }
        for (TaskRunner runner : runners) {
            runner.abandon();
        }
        clearCores();
        snapshot(machine.now());
        return true;
    }

    /** A watchdog for these tasks, which reports through a recorder of its own. */
    public Watchdog newWatchdog(Recorder recorder) {
        return new Watchdog(statuses(), entry, machine, recorder, running::get);
    }

    /** What other threads see of each task. */
    public List<TaskStatus> statuses() {
        return Arrays.stream(runners).map(runner -> runner.status).toList();
    }

    /** @throws IllegalArgumentException if the agent lacks the task */
    public TaskStatus status(Task<?> task) {
        return runner(task).status;
    }

    /** What other threads see of the cores. */
    public CoreReports cores() {
        return shared.reports;
    }

    /** A task's replicas and verified state, for a harness to damage. */
    public Replicas replicas(Task<?> task) {
        return runner(task).pair;
    }

    /** The inputs and the time of a task's latest job, for a harness to judge it by. */
    public JobInputs job(Task<?> task) {
        return runner(task).job;
    }

    @SuppressWarnings("ReferenceEquality")
    private TaskRunner runner(Task<?> task) {
        TaskRunner runner = task == firstTask ? runners[0] : byTask.get(task);
        if (runner == null) {
            throw Messages.unknownTask(task);
        }
        return runner;
    }

    private boolean enter(TaskRunner runner) {
        if (!entry.enter()) {
            unpin();
            return false;
        }
        running.setOpaque(runner.index);
        if (clearWanted) {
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
        clearWanted = false;
        for (int core = 0; core < machine.pool.size(); core++) {
            if (toClear.getAndSet(core, 0) != 0) {
                machine.pool.clear(machine.pool.core(core));
            }
        }
        shared.reports.report(CoreRecord.Reason.OPERATOR);
    }

    private void snapshot(long now) {
        shared.recorder.snapshot(now, machine.pool);
        for (TaskRunner runner : runners) {
            if (shared.recorder.journaling() && runner.pair.repair()) {
                shared.recorder.state(runner.index, runner.nextJob(), runner.pair.verified().image);
            }
        }
    }
}
