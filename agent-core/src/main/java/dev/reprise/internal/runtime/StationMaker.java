package dev.reprise.internal.runtime;

import dev.reprise.internal.base.concurrent.Entry;
import dev.reprise.internal.base.concurrent.Thrown;
import dev.reprise.internal.base.concurrent.WordRing;
import dev.reprise.internal.cores.Clock;
import dev.reprise.internal.cores.CoreReports;
import dev.reprise.internal.cores.CoreTests;
import dev.reprise.internal.cores.Doubts;
import dev.reprise.internal.cores.Mover;
import dev.reprise.internal.cores.SlackTests;
import dev.reprise.internal.cores.TestRounds;
import dev.reprise.internal.cores.UserTests;
import dev.reprise.internal.job.Commons;
import dev.reprise.internal.job.Station;
import dev.reprise.internal.job.Stations;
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
final class StationMaker implements Stations.Maker {
    /** Room for the incidents of some hundreds of jobs, while a listener is busy. */
    private static final int BURST_WORDS = 1 << 13;

    final SharedPool cores;
    final Thrown testThrew = new Thrown("A test task");

    /** Each station's incidents, on their way to the background thread. */
    final List<WordRing> rings = new CopyOnWriteArrayList<>();

    private final AgentBuilder settings;
    private final RunHeader run;
    private final Equipment equipment;
    private final Commons commons;
    private final CorePool firstPool;
    private final @Nullable JournalFeed feed;
    private final Thrown thrown;
    private final Doubts doubts;
    private final UserTests userTests;

    /** @param firstPool what is known of the cores at the start */
    StationMaker(
            AgentBuilder settings,
            RunHeader run,
            Equipment equipment,
            Commons commons,
            CorePool firstPool,
            @Nullable JournalFeed feed,
            Thrown thrown) {
        this.settings = settings;
        this.run = run;
        this.equipment = equipment;
        this.commons = commons;
        this.firstPool = firstPool;
        this.feed = feed;
        this.thrown = thrown;
        cores = new SharedPool(firstPool);
        doubts = new Doubts(firstPool.size(), settings.tasks.size());
        userTests = new UserTests(settings.tests, testThrew);
    }

    @Override
    public Station make(int index, Entry entry) {
        Clock clock = commons.clock();
        WordRing ring = Notifier.newRing(BURST_WORDS, settings.tasks.size());
        rings.add(ring);
        Recorder recorder = new Recorder(run, Splitter.ofStation(index), feed, ring::offer);
        PoolCopy copy = index == 0 ? cores.first(firstPool) : cores.another();
        Mover mover = new Mover(settings.machine().platform(), clock, copy.pool, equipment.moveNanos(), thrown);
        CoreTests tests =
                new CoreTests(equipment.selfTest(), equipment.selfTestNanos(), mover, clock, doubts, userTests);
        for (int task = 0; task < settings.tasks.size(); task++) {
            tests.addScreening(
                    settings.tasks.get(task), equipment.commissions().get(task).screening());
        }
        CoreReports reports = new CoreReports(clock, copy, tests, recorder, commons.pairing()::publishPool);
        TestRounds rounds = new TestRounds(clock, mover, tests, reports);
        SlackTests slackTests = new SlackTests(clock, mover, tests, rounds, reports, entry, run.testPeriodNanos());
        return new Station(
                entry,
                copy,
                mover,
                new Station.Testing(tests, reports, slackTests),
                new Ladder(copy.pool, new Tape(), run.policy()),
                recorder,
                commons.workers().newWaiter());
    }
}
