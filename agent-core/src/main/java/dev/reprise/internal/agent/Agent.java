package dev.reprise.internal.agent;

import dev.reprise.ControlLaw;
import dev.reprise.Health;
import dev.reprise.Outputs;
import dev.reprise.Platform;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.Verdict;
import dev.reprise.internal.handoff.Entry;
import dev.reprise.internal.handoff.Gate;
import dev.reprise.internal.journal.CoreRecord;
import dev.reprise.internal.journal.Journal;
import dev.reprise.internal.journal.JournalFeed;
import dev.reprise.internal.journal.Recorder;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.law.Job;
import dev.reprise.internal.law.ReplicaPair;
import dev.reprise.internal.recovery.CorePool;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.jspecify.annotations.Nullable;

/** The one {@link RecoveryAgent}. Its own public methods are for the executive, and for a harness that runs it without threads. */
public final class Agent implements RecoveryAgent {

    private final Platform platform;
    private final Entry entry = new Entry();
    private final Shop shop;
    private final TaskRunner[] runners;
    private final IdentityHashMap<Task<?>, TaskRunner> byTask = new IdentityHashMap<>();
    private final List<TaskStatus> statuses = new ArrayList<>();
    private final Background background;
    private final Watchdog watchdog;
    private final @Nullable JournalFeed feed;

    /** 1 for each core whose quarantine is to be cleared. */
    private final AtomicIntegerArray toClear = new AtomicIntegerArray(CorePool.MOST);

    private volatile boolean clearWanted;

    private final AtomicInteger running = new AtomicInteger();
    private volatile @Nullable Threads threads;
    private boolean hostLendsTime;

    Agent(
            AgentBuilder settings,
            Equipment equipment,
            CorePool pool,
            Background background,
            @Nullable JournalFeed feed) {
        this.background = background;
        this.feed = feed;
        platform = settings.platform;
        RunHeader run = background.run;
        shop = new Shop(settings, equipment, pool, new Recorder(run, feed, background.fromTask::offer), entry);
        runners = new TaskRunner[settings.tasks.size()];
        for (int i = 0; i < runners.length; i++) {
            Task<?> task = settings.tasks.get(i);
            runners[i] = new TaskRunner(
                    i, task, equipment.commissions().get(i), run.tasks().get(i).rules(), shop);
            byTask.put(task, runners[i]);
            statuses.add(runners[i].status);
        }
        watchdog = new Watchdog(
                statuses, entry, shop.machine, new Recorder(run, feed, background.fromWatchdog::offer), running::get);
        snapshot(0);
        shop.reports.report(CoreRecord.Reason.EARLIER_RUN);
        for (int core = 0; core < pool.size(); core++) {
            if ((equipment.failedCores() & 1 << core) != 0) {
                pool.suspect(pool.core(core), true, 0);
            }
        }
        shop.reports.report(CoreRecord.Reason.TEST);
    }

    void startThreads(Runnable atEnd) {
        background.startLogging();
        threads = new Threads(this, watchdog, background.journal, atEnd);
    }

    @Override
    public Verdict run(Task<?> task) {
        return run(runner(task), TaskRunner.OWN_DEADLINE);
    }

    @Override
    public Verdict run(Task<?> task, long deadlineNanos) {
        return run(runner(task), shop.machine.timeOf(deadlineNanos));
    }

    private Verdict run(TaskRunner runner, long deadline) {
        if (!enter(runner)) {
            return Verdict.SKIPPED;
        }
        try {
            runner.begin(deadline, false);
            return finish(runner);
        } finally {
            entry.leave();
        }
    }

    @Override
    public void begin(Task<?> task, long deadlineNanos) {
        TaskRunner runner = runner(task);
        if (enter(runner)) {
            try {
                runner.begin(shop.machine.timeOf(deadlineNanos), true);
            } finally {
                entry.leave();
            }
        }
    }

    @Override
    public Verdict finish(Task<?> task) {
        TaskRunner runner = runner(task);
        if (!enter(runner)) {
            return runner.status.gate.undecided() == Gate.NONE ? Verdict.SKIPPED : Verdict.FAIL_SAFE;
        }
        try {
            return finish(runner);
        } finally {
            entry.leave();
        }
    }

    private Verdict finish(TaskRunner runner) {
        Verdict verdict = runner.finish();
        long now = runner.decidedAt;
        if (shop.machine.lostCore) {
            shop.machine.lostCore = false;
            shop.reports.report(CoreRecord.Reason.PLATFORM);
        }
        if (shop.recorder.snapshotDue(now)) {
            snapshot(now);
        }
        if (!hostLendsTime && verdict != Verdict.SKIPPED && shop.tester.due(now)) {
            shop.tester.work(now + (runner.delivery.deadline() - now) / 4, false);
        }
        return verdict;
    }

    @Override
    public void idle(long untilNanos) {
        if (enter(runners[running.getPlain()])) {
            try {
                hostLendsTime = true;
                shop.tester.work(shop.machine.timeOf(untilNanos), true);
            } finally {
                entry.leave();
            }
        }
    }

    private boolean enter(TaskRunner runner) {
        if (!entry.enter()) {
            return false;
        }
        running.setOpaque(runner.index);
        if (clearWanted) {
            clearCores();
        }
        return true;
    }

    private void clearCores() {
        CorePool pool = shop.machine.pool;
        clearWanted = false;
        for (int core = 0; core < pool.size(); core++) {
            if (toClear.getAndSet(core, 0) != 0) {
                pool.clear(pool.core(core));
            }
        }
        shop.reports.report(CoreRecord.Reason.OPERATOR);
    }

    private void snapshot(long now) {
        shop.recorder.snapshot(now, shop.machine.pool);
        for (TaskRunner runner : runners) {
            if (shop.recorder.journaling() && runner.pair.repair()) {
                shop.recorder.state(runner.index, runner.nextJob(), runner.pair.verified());
            }
        }
    }

    @Override
    public long nanoTime() {
        return platform.nanoTime();
    }

    @Override
    public void reset(Task<?> task) {
        runner(task).status.resetWanted = true;
    }

    @Override
    public void pause(Task<?> task) {
        runner(task).status.paused = true;
    }

    @Override
    public void resume(Task<?> task) {
        TaskStatus status = runner(task).status;
        if (status.paused) {
            status.resumed = true;
            status.paused = false;
        }
    }

    @Override
    public void clearQuarantine(int core) {
        int[] numbers = background.run.cores();
        for (int place = 0; place < numbers.length; place++) {
            if (numbers[place] == core) {
                toClear.set(place, 1);
                clearWanted = true;
                return;
            }
        }
        throw Misuse.unknownCore(core);
    }

    @Override
    public <L extends ControlLaw> Outputs<L> outputs(Task<L> task) {
        return new OutputsCopy<>(task, runner(task).status, shop.machine);
    }

    @Override
    public Health health() {
        return HealthReport.of(statuses, background.pool(shop.reports.published), feed == null ? 0 : feed.lost());
    }

    @Override
    public void close() {
        entry.beginClosing();
        if (entry.isInside(Thread.currentThread())) {
            return;
        }
        Threads started = threads;
        if (started != null) {
            started.awaitEnd();
        } else if (tryShutDown()) {
            pollBackground(true);
            Optional.ofNullable(background.journal).ifPresent(Journal::close);
        }
        shop.machine.release();
    }

    public boolean closing() {
        return entry.closing();
    }

    /** Whether the caller is in a listener, or in a fail-safe that the watchdog called, and so must not wait for the agent. */
    public boolean onOwnThread() {
        Threads started = threads;
        return started != null && started.includeCaller();
    }

    /** Runs something on the watchdog's thread, such as raising its priority. */
    public void onWatchdog(Runnable errand) {
        Optional.ofNullable(threads).ifPresent(started -> started.onWatchdog(errand));
    }

    /** Does what the journal's thread and the background thread would. */
    public void poll() {
        Journal journal = background.journal;
        while (journal != null && journal.drain() > 0) {
            Thread.onSpinWait();
        }
        pollBackground(false);
    }

    /** Does what the watchdog's thread would, after this much time. */
    public void watch(long nanos) {
        watchdog.tick(nanos);
    }

    /** A task's replicas and verified state, for a harness to damage. */
    public ReplicaPair replicas(Task<?> task) {
        return runner(task).pair;
    }

    /** The inputs and the time of a task's latest job, for a harness to judge it by. */
    public Job job(Task<?> task) {
        return runner(task).job;
    }

    void pollBackground(boolean last) {
        background.poll(statuses, shop.reports.published, last);
    }

    /** Ends the last jobs, if the agent is closing. False until no job is running, or the one that is has hung. */
    boolean tryShutDown() {
        if (!entry.closing() || !entry.shut()) {
            return entry.closing() && threads != null && watchdog.stuck();
        }
        for (TaskRunner runner : runners) {
            runner.abandon();
        }
        clearCores();
        snapshot(shop.machine.now());
        return true;
    }

    private TaskRunner runner(Task<?> task) {
        TaskRunner runner = byTask.get(task);
        if (runner == null) {
            throw Misuse.unknownTask(task);
        }
        return runner;
    }
}
