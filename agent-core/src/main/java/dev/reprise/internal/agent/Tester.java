package dev.reprise.internal.agent;

import dev.reprise.Health;
import dev.reprise.internal.handoff.Entry;
import dev.reprise.internal.journal.CoreRecord;
import dev.reprise.internal.journal.Recorder;
import dev.reprise.internal.recovery.Core;
import org.jspecify.annotations.Nullable;

/** The work of slack time: diagnosis of suspect cores, and test tasks on the others. It starts nothing that may overrun. */
final class Tester {
    private static final int ROUNDS_EACH_PERIOD = 4;

    /** Eight thousand operations on each unit, which find a fault that one operand in a thousand activates. */
    private static final int ROUNDS_ON_SUSPICION = 64;

    private final Machine machine;
    private final CoreReports reports;
    private final Recorder recorder;
    private final Entry entry;
    private final AgentBuilder.TestTask[] userTests;
    private final long userTestNanos;
    private final long periodNanos;

    // By core: the rounds of tests that it is owed, and the task that it failed.
    private final int[] owed;
    private final @Nullable TaskBench[] witness;

    private long nextPeriodAt;
    private long dueAt;

    Tester(Machine machine, CoreReports reports, Recorder recorder, Entry entry, AgentBuilder settings) {
        this.machine = machine;
        this.reports = reports;
        this.recorder = recorder;
        this.entry = entry;
        userTests = settings.tests.toArray(new AgentBuilder.TestTask[0]);
        userTestNanos = settings.tests.stream()
                .mapToLong(AgentBuilder.TestTask::longestNanos)
                .sum();
        periodNanos = settings.testPeriodNanos;
        nextPeriodAt = periodNanos;
        owed = new int[machine.pool.size()];
        witness = new TaskBench[owed.length];
    }

    boolean due(long now) {
        return now >= dueAt;
    }

    /** A core had an error in this task. If it stays in the pool, it is tested harder for a while, if that is asked for. */
    void erred(int core, TaskBench task, boolean testHarder) {
        witness[core] = task;
        owed[core] = testHarder ? ROUNDS_ON_SUSPICION : owed[core];
        dueAt = 0;
    }

    /** The present core failed a test outside recovery. */
    void failed(@Nullable TaskBench task) {
        Core core = machine.pool.core(machine.here());
        witness[core.index] = task;
        owed[core.index] = 0;
        machine.pool.suspect(core, true, 0);
        reports.report(CoreRecord.Reason.TEST);
        dueAt = 0;
    }

    /** Does what is due and fits; and if the time is idle, one round of tests on the present core in any case. */
    void work(long until, boolean idle) {
        long now = machine.now();
        int origin = machine.here();
        if (now >= nextPeriodAt) {
            nextPeriodAt = now + periodNanos;
            for (int core = 0; core < owed.length; core++) {
                owed[core] = Math.max(owed[core], ROUNDS_EACH_PERIOD);
            }
            reports.report(CoreRecord.Reason.TEST);
        }
        owed[origin] = Math.max(owed[origin], idle ? 1 : 0);
        dueAt = nextPeriodAt;
        for (int i = 0; i < owed.length; i++) {
            Core core = machine.pool.core((origin + i) % owed.length);
            while (needsWork(core) && round(core, origin, until)) {
                entry.beat();
            }
            dueAt = needsWork(core) ? 0 : dueAt;
        }
        if (machine.here() != origin) {
            machine.goToFirst(origin == machine.pool.partner() && machine.moveTo(origin));
        }
    }

    private boolean needsWork(Core core) {
        return !entry.closing()
                && (core.state() == Health.CoreState.SUSPECT || (core.healthy() && owed[core.index] > 0));
    }

    /** Runs one round on a core. False if that, and the way back, would not fit. */
    private boolean round(Core core, int origin, long until) {
        TaskBench task = core.healthy() ? null : witness[core.index];
        int moves = (core.index == machine.here() ? 0 : 1) + (core.index == origin ? 0 : 1);
        long nanos = userTestNanos + (task == null ? machine.selfTestCost.nanos() : task.witnessNanos());
        if (machine.now() + moves * machine.move.nanos() + nanos > until) {
            machine.move.relax();
            (task == null ? machine.selfTestCost : task.guardCost).relax();
            return false;
        }
        if (!machine.moveTo(core.index)) {
            machine.pool.unreachable(core.index);
            reports.report(CoreRecord.Reason.PLATFORM);
            owed[core.index] = 0;
            return false;
        }
        long start = machine.now();
        boolean passed = task == null ? machine.examine(null) : task.passesWitness();
        if (task == null) {
            machine.selfTestCost.observe(machine.now() - start);
        }
        passed = machine.passed(passed && passesUserTests());
        long took = Math.max(1, machine.now() - start);
        core.busyNanos += took;
        if (!core.healthy()) {
            diagnose(core, passed, Math.min(took, 4 * nanos + 1));
        } else if (passed) {
            owed[core.index]--;
        } else {
            failed(null);
        }
        return true;
    }

    private void diagnose(Core core, boolean passed, long nanos) {
        core.diagnosis.observe(passed, nanos);
        if (machine.pool.diagnosed(core)) {
            long[] before = reports.saved();
            machine.pool.conclude(core);
            recorder.diagnosis(core.index, machine.now(), before, machine.pool);
            owed[core.index] = 0;
            witness[core.index] = null;
            reports.report(CoreRecord.Reason.DIAGNOSIS);
        }
    }

    private boolean passesUserTests() {
        try {
            for (AgentBuilder.TestTask test : userTests) {
                if (!test.test().getAsBoolean()) {
                    return false;
                }
            }
            return true;
        } catch (Throwable e) {
            return false;
        }
    }
}
