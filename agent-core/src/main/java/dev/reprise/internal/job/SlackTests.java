package dev.reprise.internal.job;

import dev.reprise.Health;
import dev.reprise.internal.handoff.Entry;
import dev.reprise.internal.journal.CoreRecord;
import dev.reprise.internal.journal.Recorder;
import dev.reprise.internal.pool.Core;
import org.jspecify.annotations.Nullable;

/** The work of slack time: diagnosis of suspect cores, and test tasks on the others. It starts nothing that may overrun. */
final class SlackTests {
    private static final int ROUNDS_EACH_PERIOD = 4;

    /** Eight thousand operations on each unit, which find a fault that one operand in a thousand activates. */
    private static final int ROUNDS_ON_SUSPICION = 64;

    private final Machine machine;
    private final CoreReports reports;
    private final Recorder recorder;
    private final Entry entry;
    private final UserTests userTests;
    private final long periodNanos;

    // By core: the rounds of tests that it is owed, the guard of the task that it failed, and whether its diagnosis
    // waits for another core to try the same tests.
    private final int[] owed;
    private final @Nullable TaskGuard[] failedTask;
    private final boolean[] awaitsOpinion;

    private int retirements;
    private long nextPeriodAt;
    private long dueAt;

    SlackTests(
            Machine machine,
            CoreReports reports,
            Recorder recorder,
            Entry entry,
            UserTests userTests,
            long periodNanos) {
        this.machine = machine;
        this.reports = reports;
        this.recorder = recorder;
        this.entry = entry;
        this.userTests = userTests;
        this.periodNanos = periodNanos;
        nextPeriodAt = periodNanos;
        owed = new int[machine.pool.size()];
        failedTask = new TaskGuard[owed.length];
        awaitsOpinion = new boolean[owed.length];
    }

    boolean due(long now) {
        return now >= dueAt;
    }

    /** A core had an error in this task. If it stays in the pool, it is tested harder for a while, if that is asked for. */
    void erred(int core, TaskGuard task, boolean testHarder) {
        failedTask[core] = task;
        owed[core] = testHarder ? ROUNDS_ON_SUSPICION : owed[core];
        dueAt = 0;
    }

    /** The present core failed a test outside recovery. */
    void failed(@Nullable TaskGuard task) {
        Core core = machine.pool.core(machine.here());
        failedTask[core.index] = task;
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
        acquitIfRetired();
        for (int i = 0; i < owed.length; i++) {
            Core core = machine.pool.core((origin + i) % owed.length);
            while (needsWork(core)
                    && (awaitsOpinion[core.index] ? secondOpinion(core, origin, until) : round(core, origin, until))) {
                acquitIfRetired();
                entry.beat();
            }
            awaitsOpinion[core.index] &= core.state() == Health.CoreState.SUSPECT;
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

    /** Runs one round on a core. False if that does not fit. */
    private boolean round(Core core, int origin, long until) {
        TaskGuard task = core.healthy() ? null : failedTask[core.index];
        long nanos = roundNanos(task);
        if (!reach(core.index, task, origin, until)) {
            return false;
        }
        long start = machine.now();
        boolean passed = machine.passesSelfTest();
        if (task == null) {
            machine.selfTestCost.observe(machine.now() - start);
        }
        passed = machine.passed(passed && passesUsersCode(task, core));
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
            awaitsOpinion[core.index] = !passed && !machine.failedSelfTest(core.index);
            if (!awaitsOpinion[core.index]) {
                conclude(core);
            }
        }
    }

    /**
     * A core is not condemned on the word of the user's code alone, until another has run the same tests. If they fail there
     * too, that retires them. False if that does not fit.
     */
    private boolean secondOpinion(Core core, int origin, long until) {
        int other = machine.pool.bestBeside(core.index);
        if (other >= 0 && core.state() == Health.CoreState.SUSPECT) {
            if (!reach(other, failedTask[core.index], origin, until)) {
                return false;
            }
            passesUsersCode(failedTask[core.index], core);
        }
        awaitsOpinion[core.index] = false;
        acquitIfRetired();
        if (core.state() == Health.CoreState.SUSPECT && machine.pool.diagnosed(core)) {
            conclude(core);
        }
        return true;
    }

    /** Runs, on the present core, the law's tests and the test tasks that a core is due to pass next. */
    private boolean passesUsersCode(@Nullable TaskGuard task, Core core) {
        return (task == null || task.passesDiagnosis(machine.passes(core.index))) && userTests.pass(machine.here());
    }

    private void conclude(Core core) {
        long[] before = reports.saved();
        machine.pool.conclude(core);
        recorder.diagnosis(core.index, machine.now(), before, machine.pool);
        owed[core.index] = 0;
        failedTask[core.index] = null;
        reports.report(CoreRecord.Reason.DIAGNOSIS);
    }

    /** Once a test has been retired, the suspects that pass the self-test have nothing against them. */
    private void acquitIfRetired() {
        if (retirements != reports.retirements()) {
            retirements = reports.retirements();
            for (int i = 0; i < owed.length; i++) {
                if (machine.pool.core(i).state() == Health.CoreState.SUSPECT && !machine.failedSelfTest(i)) {
                    machine.pool.clear(machine.pool.core(i));
                }
            }
            reports.report(CoreRecord.Reason.RETIRED_TEST);
        }
    }

    /** Moves to a core for a round. False if it cannot be reached, or if the round and the way back would not fit. */
    private boolean reach(int core, @Nullable TaskGuard task, int origin, long until) {
        int moves = (core == machine.here() ? 0 : 1) + (core == origin ? 0 : 1);
        if (machine.now() + moves * machine.move.nanos() + roundNanos(task) > until) {
            machine.move.relax();
            (task == null ? machine.selfTestCost : task.cost).relax();
            return false;
        }
        if (!machine.moveTo(core)) {
            machine.pool.unreachable(core);
            reports.report(CoreRecord.Reason.PLATFORM);
            owed[core] = 0;
            return false;
        }
        return true;
    }

    private long roundNanos(@Nullable TaskGuard task) {
        return userTests.nanos + (task == null ? machine.selfTestCost.nanos() : task.diagnosisNanos());
    }
}
