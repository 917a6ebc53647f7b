package dev.reprise.internal.cores;

import dev.reprise.Guard;
import dev.reprise.Protection;
import dev.reprise.Task;
import dev.reprise.internal.selftest.ScreeningPlan;
import dev.reprise.internal.state.commissioning.CommissionedLaw;
import dev.reprise.internal.state.commissioning.KnownAnswers;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.replica.JobInputs;
import dev.reprise.internal.state.store.StateStore;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * One task's guard: a block of the self-test, the {@link LawTests} and a {@link TaskScreening}, on the present core. A guard that the settings ask for is
 * never cut short, so a job that has no time for it is late. The task's thread, which passes its own tester, unless a method says otherwise.
 */
public final class TaskGuard {
    /** A guard that takes no more than the deadline over this is worth holding up an output for, since it alone shows damaged code. */
    private static final int SLIGHT = 40;

    /** So are the known answers alone, if a run at its best takes no more than the deadline over this. The usual estimate would drop them whenever the machine is busy. */
    private static final int BRIEF_RUN = 128;

    /** A core that stands in for two is screened for an activation of 0.01 at least. */
    private static final int LEAST_STAND_IN_PASSES = ScreeningPlan.passesFor(0.01);

    /** How much of the guard a job gets. */
    public enum Depth {
        NONE,
        /** Only the next known answers. The rest may follow the verdict. */
        ANSWERS,
        /** What the {@link GuardBudget} and the deadline allow, and at least a block of the self-test. */
        BUDGETED,
        /** A block and the law's tests, and a screening only for a stated guard-activation. */
        WHOLE,
        /** All of it, whatever the time. It is for a core that is in doubt, or that has to do the work of two. */
        STAND_IN
    }

    /** Of a block and the known answers. */
    public final CostEstimate cost;

    public final CodeRepair repair;

    final LawTests law;

    private final int task;
    private final Guard setting;
    private final OptionalDouble stated;
    private final int statedPasses;
    private final long deadlineNanos;
    private final Clock clock;
    private final CostEstimate runCost;
    private final CpuMeter meter;
    private final CostEstimate recentCost;
    private final CpuMeter recentMeter;
    private final GuardBudget budget;

    private final TestSuite testTasks;

    private long job = -1;
    private long untestedJob = -1;

    /** Whether the last guard failed, on whichever core. */
    private boolean failed;

    public TaskGuard(
            int task,
            Task<?> settings,
            CommissionedLaw commission,
            CostEstimate runCost,
            Clock clock,
            CoreTester tester) {
        this.task = task;
        this.runCost = runCost;
        this.clock = clock;
        testTasks = tester.testTasks.suite;
        setting = settings.protection() == Protection.NONE ? Guard.NEVER : settings.guard();
        stated = settings.guardActivation();
        statedPasses = ScreeningPlan.passesFor(stated.orElse(1));
        deadlineNanos = settings.deadline().toNanos();
        law = new LawTests(task, commission, screens());
        repair = new CodeRepair(commission);
        cost = new CostEstimate(commission.knownAnswerNanos() + tester.selfTestCost.nanos());
        recentCost = new CostEstimate(screens() ? commission.runNanos() : 0);
        meter = new CpuMeter(clock, cost);
        recentMeter = new CpuMeter(clock, recentCost);
        budget = new GuardBudget(settings, tester.guardShare);
        budget.expect(budgetedPasses(tester));
    }

    /** Whether jobs are screened for rare faults as a rule. Any thread. */
    public boolean screens() {
        return setting == Guard.AUTO || stated.isPresent();
    }

    /** The rarest fault that a result from one core is screened for. Any thread. */
    public OptionalDouble activation() {
        return setting == Guard.AUTO ? budget.activation() : stated;
    }

    /**
     * For a job whose runs take turns on the task's thread.
     *
     * @param standsIn whether the job was meant for two cores, and has one
     * @param alone whether it has one core
     * @param doubted whether there is reason to doubt the present core
     */
    public Depth depthInTurn(boolean standsIn, boolean alone, boolean doubted) {
        return switch (setting) {
            case NEVER -> Depth.NONE;
            case AUTO -> standsIn || doubted || failed ? Depth.STAND_IN : Depth.BUDGETED;
            case ALWAYS -> standsIn ? Depth.STAND_IN : Depth.WHOLE;
            case ON_ERROR -> standsIn ? Depth.STAND_IN : alone && doubted ? Depth.WHOLE : Depth.NONE;
        };
    }

    /** Whether a job should not run on several cores at once, where nothing can come between its runs: since none is healthy, or the last guard has failed. */
    public boolean wantsTurns(boolean anyHealthy) {
        return setting == Guard.AUTO && (failed || !anyHealthy);
    }

    /** For a job that runs on several cores at once. Where that is not the whole under {@link Guard#AUTO}, {@link #passesAfterVerdict} follows. */
    public Depth depthInParallel(CoreTester tester) {
        if (setting != Guard.AUTO) {
            return setting == Guard.ALWAYS ? Depth.WHOLE : Depth.NONE;
        }
        return isSlight(tester) ? Depth.WHOLE : isRunBrief(tester) ? Depth.ANSWERS : Depth.NONE;
    }

    /**
     * Guards a job whose first run has ended.
     *
     * @param alone whether the job rests on the present core alone
     * @param limit by when the guard must end for the job to be on time
     */
    public boolean passes(CoreTester tester, Depth depth, long number, boolean alone, long limit) {
        TaskScreening screening = tester.screeningOf(task);
        job = number;
        if (depth == Depth.BUDGETED) {
            return note(passesBudgeted(tester, limit));
        } else if (depth == Depth.ANSWERS) {
            // Passing them says too little of the core to count as its test.
            return note(passesLawsTests(tester, tester.mover.here()) || tester.passed(false));
        } else if (setting == Guard.AUTO) {
            budget.had(budgetedPasses(tester));
        }
        int passes =
                stated.isPresent() ? screening.settle(job, alone) : depth == Depth.STAND_IN ? standInPasses(tester) : 0;
        return note(passesWhole(tester)
                && (!screens() || repeatsRecentJob(tester))
                && screening.passes(passes, TaskScreening.WHOLE));
    }

    /** Screens the present core once more, after a job's last run. */
    public boolean passesAgain(CoreTester tester, long number) {
        TaskScreening screening = tester.screeningOf(task);
        job = number;
        screening.forgetTests();
        return note(screening.passes(
                stated.isPresent() ? screening.settle(job, true) : standInPasses(tester), TaskScreening.WHOLE));
    }

    /** Whether the budget pays for a block and the law's tests after a job that has had no guard, and they end in time. The workers have done its screening. */
    public boolean isDueAfterVerdict(CoreTester tester, long limit) {
        int passes = budgetedPasses(tester);
        budget.had(passes);
        boolean due = clock.now() + lawNanos() <= limit
                && budget.affords(
                        lawNanos(),
                        tester.tasks.get(),
                        passes * tester.screeningOf(task).passNanos() + (isRunBrief(tester) ? answersNanos() : 0));
        if (!due) {
            cost.relax();
        }
        return due;
    }

    public boolean passesAfterVerdict(CoreTester tester, long number) {
        job = number;
        return note(passesWhole(tester) && repeatsRecentJob(tester));
    }

    /** A block and the known answers, as recovery asks for them. */
    public boolean passesInRecovery(CoreTester tester, long number) {
        job = number;
        return note(passesWhole(tester));
    }

    /** The same where two cores disagree. Only a screening is likely to show which of them has a rare fault, so that gets a quarter of the time that is left. */
    public boolean passesAsSuspect(CoreTester tester, long number, long limit) {
        if (!passesInRecovery(tester, number)) {
            return false;
        }
        long now = clock.now();
        int passes = !screens() ? 0 : stated.isPresent() ? statedPasses : standInPasses(tester);
        return passes == 0 || note(tester.screeningOf(task).passes(passes, now + (limit - now) / 4));
    }

    /** Runs, on the present core, the guard that another has just failed. */
    public boolean passesWhatFailedOn(CoreTester tester, int core) {
        return note(tester.passed(tester.passesSelfTestOf(tester.of(core)) && passesLawsTests(tester, core)));
    }

    /** At most how long a guard takes, without {@link #passesAgain}. */
    public long nanos(CoreTester tester, Depth depth) {
        if (depth == Depth.ANSWERS) {
            return answersNanos();
        }
        return lawNanos() + (depth == Depth.WHOLE && stated.isEmpty() ? 0 : screeningNanos(tester));
    }

    /** How long {@link #passesAgain} takes. */
    public long screeningNanos(CoreTester tester) {
        return tester.screeningOf(task).passNanos() * (stated.isPresent() ? statedPasses : standInPasses(tester));
    }

    /** Before a job, tries again any test that has failed everywhere. Returns whether a reload of the law has cured one. */
    public boolean retryVetoes() {
        testTasks.retry();
        return repair.retry(law.suite);
    }

    /** Why this job's result must not leave, though no core is to blame; or null. */
    public @Nullable Veto veto(long number) {
        if (untestedJob == number) {
            return Veto.LAW_UNTESTED;
        } else if (law.suite.isVetoing()) {
            return Veto.LAW_CHANGED;
        }
        return testTasks.isVetoing() ? Veto.TEST_TASK_FAILS : null;
    }

    /** Whether some test fails on every core that has tried it. Any thread. */
    public boolean isContradicted() {
        return law.suite.isVetoing() || testTasks.isVetoing();
    }

    /** Keeps a job that is about to be delivered, with the state before it and its result, for later guards. */
    public void keepRecent(StateStore before, JobInputs inputs, Image result) {
        law.keepRecent(before, inputs, result);
    }

    /** The host has the thread between a job's runs, and may lend time. */
    public void awaitSecondRun(CoreTester tester, long number) {
        if (stated.isPresent()) {
            tester.screeningOf(task).awaitSecondRun(number);
        }
    }

    /** Spends a thread's idle time on the screening for a guard-activation. False if its core fails that. Any thread, with its own tests. */
    public boolean passesAhead(CoreTester tester, long until) {
        return stated.isEmpty() || tester.screeningOf(task).passesAhead(until);
    }

    /** Keeps a job, with the state before it and its result, as a test for diagnosis. */
    public void keepFailedJob(StateStore before, JobInputs inputs, Image result) {
        law.keepFailedJob(before, inputs, result);
    }

    long diagnosisNanos() {
        return cost.nanos() + (law.hasFailedJob() ? 2 * runCost.nanos() : 0);
    }

    /** It leaves half of the job's spare time for a recovery. A job that is late anyway gets its whole share. */
    private boolean passesBudgeted(CoreTester tester, long limit) {
        TaskScreening screening = tester.screeningOf(task);
        long now = clock.now();
        long until = now > limit ? TaskScreening.WHOLE : now + (limit - now) / 2;
        int passes = budgetedPasses(tester);
        if (!screening.passes(passes, until)) {
            return false;
        }
        budget.had(screening.passed());
        long spent = screening.passed() == 0 ? tester.selfTestCost.nanos() : screening.passed() * screening.passNanos();
        if (now + spent + lawNanos() <= until && budget.affords(lawNanos(), tester.tasks.get(), spent)) {
            return passesWhole(tester) && repeatsRecentJob(tester);
        }
        cost.relax();
        // A pass is a block on each unit that the law uses, and tests those harder than a block of them all does.
        return tester.passed(screening.passed() > 0 || tester.passesSelfTest());
    }

    private boolean passesWhole(CoreTester tester) {
        meter.start();
        long start = clock.now();
        if (!tester.passed(tester.passesSelfTest() && passesLawsTests(tester, tester.mover.here()))) {
            return false;
        }
        cost.observe(meter.own(clock.now() - start, 1));
        return true;
    }

    /** Runs the known answers that a core is due on the present one, and any recent job that has failed. */
    private boolean passesLawsTests(CoreTester tester, int due) {
        return passesLawsTest(tester, law.knownAnswers, tester.of(due).passes)
                && (law.recentJob.failedOn == TestSuite.NO_CORE || passesLawsTest(tester, law.recentJob, job));
    }

    private boolean repeatsRecentJob(CoreTester tester) {
        recentMeter.start();
        long start = clock.now();
        boolean repeats = passesLawsTest(tester, law.recentJob, job);
        if (untestedJob != job) {
            recentCost.observe(recentMeter.own(clock.now() - start, 1));
        }
        return repeats;
    }

    /** A test that could not be run says nothing against the core, but the job has not passed it. */
    private boolean passesLawsTest(CoreTester tester, TestSuite.Case test, long round) {
        CoreTest.Result result = CoreTest.Result.NOT_RUN;
        if (law.suite.hold()) {
            try {
                result = tester.run(law.suite, test, round);
            } finally {
                law.suite.letGo();
            }
        }
        untestedJob = result == CoreTest.Result.NOT_RUN ? job : untestedJob;
        return result != CoreTest.Result.FAILED;
    }

    private boolean note(boolean passed) {
        failed = !passed;
        return passed;
    }

    private boolean isSlight(CoreTester tester) {
        return lawNanos() <= Math.min(deadlineNanos / SLIGHT, budget.shareNanos(tester.tasks.get()) / 4);
    }

    private boolean isRunBrief(CoreTester tester) {
        return runCost.leastNanos() <= deadlineNanos / BRIEF_RUN
                && answersNanos() <= budget.shareNanos(tester.tasks.get()) / 4;
    }

    private long answersNanos() {
        return KnownAnswers.ANSWERS_EACH_GUARD * runCost.leastNanos();
    }

    private long lawNanos() {
        return cost.nanos() + recentCost.nanos();
    }

    private int budgetedPasses(CoreTester tester) {
        return budget.passes(tester.tasks.get(), tester.screeningOf(task).passNanos());
    }

    private int standInPasses(CoreTester tester) {
        return Math.max(LEAST_STAND_IN_PASSES, budgetedPasses(tester));
    }
}
