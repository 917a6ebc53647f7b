package dev.reprise.internal.job;

import dev.reprise.internal.handoff.Entry;
import dev.reprise.internal.journal.Recorder;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.recovery.Ladder;
import dev.reprise.internal.recovery.Tape;
import java.util.List;

/** What all of an agent's tasks share on the task's thread. */
final class Shared {
    final Machine machine;
    final Recorder recorder;
    final CoreReports reports;
    final Ladder ladder;
    final SlackTests tester;

    Shared(RunHeader run, List<TestTask> tests, Machine machine, Recorder recorder, Entry entry) {
        this.machine = machine;
        this.recorder = recorder;
        reports = new CoreReports(machine, recorder, run.tasks().size());
        ladder = new Ladder(machine.pool, new Tape());
        tester =
                new SlackTests(machine, reports, recorder, entry, new UserTests(tests, reports), run.testPeriodNanos());
    }
}
