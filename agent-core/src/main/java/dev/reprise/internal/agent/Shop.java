package dev.reprise.internal.agent;

import dev.reprise.internal.handoff.Entry;
import dev.reprise.internal.journal.Recorder;
import dev.reprise.internal.recovery.CorePool;
import dev.reprise.internal.recovery.Ladder;
import dev.reprise.internal.recovery.Tape;

/** What all of an agent's tasks share on the task's thread. */
final class Shop {
    final Machine machine;
    final Recorder recorder;
    final CoreReports reports;
    final Ladder ladder;
    final Tester tester;

    Shop(AgentBuilder settings, Equipment equipment, CorePool pool, Recorder recorder, Entry entry) {
        this.recorder = recorder;
        machine = new Machine(settings.platform, pool, equipment);
        reports = new CoreReports(machine, recorder, settings.tasks.size());
        ladder = new Ladder(pool, new Tape());
        tester = new Tester(machine, reports, recorder, entry, settings);
    }
}
