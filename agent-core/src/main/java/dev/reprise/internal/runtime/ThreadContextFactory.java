package dev.reprise.internal.runtime;

import dev.reprise.internal.base.concurrent.ContextOwnership;
import dev.reprise.internal.base.concurrent.Thrown;
import dev.reprise.internal.base.concurrent.WordRing;
import dev.reprise.internal.cores.Clock;
import dev.reprise.internal.cores.CoreReports;
import dev.reprise.internal.cores.CoreTester;
import dev.reprise.internal.cores.TestRounds;
import dev.reprise.internal.cores.TestScheduler;
import dev.reprise.internal.cores.TestTasks;
import dev.reprise.internal.cores.ThreadMover;
import dev.reprise.internal.cores.UnverifiedJobs;
import dev.reprise.internal.job.SharedServices;
import dev.reprise.internal.job.ThreadContext;
import dev.reprise.internal.job.ThreadContexts;
import dev.reprise.internal.journal.JournalFeed;
import dev.reprise.internal.journal.Recorder;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.journal.Splitter;
import dev.reprise.internal.recovery.Ladder;
import dev.reprise.internal.recovery.Tape;
import dev.reprise.internal.recovery.pool.CorePool;
import dev.reprise.internal.recovery.pool.PoolCopy;
import dev.reprise.internal.recovery.pool.SharedPool;
import dev.reprise.internal.runtime.monitor.Notifier;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** Puts together the parts that one thread needs to run an agent's jobs. */
final class ThreadContextFactory implements ThreadContexts.Maker {
    /** Room for the incidents of some hundreds of jobs, while a listener is busy. */
    private static final int BURST_WORDS = 1 << 13;

    final SharedPool cores;
    final Thrown testThrew = new Thrown("A test task");

    /** Each context's incidents, on their way to the background thread. */
    final List<WordRing> rings = new CopyOnWriteArrayList<>();

    private final AgentBuilder settings;
    private final RunHeader run;
    private final Preparation preparation;
    private final SharedServices shared;
    private final CorePool firstPool;
    private final @Nullable JournalFeed feed;
    private final Thrown thrown;
    private final UnverifiedJobs unverified;
    private final TestTasks testTasks;

    /** @param firstPool what is known of the cores at the start */
    ThreadContextFactory(
            AgentBuilder settings,
            RunHeader run,
            Preparation preparation,
            SharedServices shared,
            CorePool firstPool,
            @Nullable JournalFeed feed,
            Thrown thrown) {
        this.settings = settings;
        this.run = run;
        this.preparation = preparation;
        this.shared = shared;
        this.firstPool = firstPool;
        this.feed = feed;
        this.thrown = thrown;
        cores = new SharedPool(firstPool);
        unverified = new UnverifiedJobs(firstPool.size(), settings.tasks.size());
        testTasks = new TestTasks(settings.tests, testThrew);
    }

    @Override
    public ThreadContext make(int index, ContextOwnership ownership) {
        Clock clock = shared.clock();
        WordRing ring = Notifier.newRing(BURST_WORDS, settings.tasks.size());
        rings.add(ring);
        Recorder recorder = new Recorder(run, Splitter.ofContext(index), feed, ring::offer);
        PoolCopy copy = index == 0 ? cores.first(firstPool) : cores.another();
        ThreadMover mover =
                new ThreadMover(settings.machine().platform(), clock, copy.pool, preparation.moveNanos(), thrown);
        CoreTester tester = new CoreTester(
                preparation.selfTest(),
                preparation.selfTestNanos(),
                settings.machine().guardShare(),
                mover,
                clock,
                unverified,
                testTasks,
                recorder);
        for (int task = 0; task < settings.tasks.size(); task++) {
            tester.addScreening(
                    settings.tasks.get(task),
                    preparation.commissions().get(task).screening());
        }
        CoreReports reports = new CoreReports(clock, copy, tester, recorder, shared.standbyLink()::publishCores);
        TestRounds rounds = new TestRounds(clock, mover, tester, reports);
        TestScheduler testScheduler =
                new TestScheduler(clock, mover, tester, rounds, reports, ownership, run.testPeriodNanos());
        return new ThreadContext(
                ownership,
                copy,
                mover,
                new ThreadContext.Testing(tester, reports, testScheduler),
                new Ladder(copy.pool, new Tape(), run.policy()),
                recorder,
                shared.workers().newWaiter());
    }
}
