package dev.reprise.internal.health;

import dev.reprise.Health;
import dev.reprise.Task;
import dev.reprise.internal.image.Image;
import dev.reprise.internal.journal.RetiredRecord;
import dev.reprise.internal.lane.Clock;
import dev.reprise.internal.lane.Cost;
import dev.reprise.internal.lane.Meter;
import dev.reprise.internal.lane.Mover;
import dev.reprise.internal.law.Commission;
import dev.reprise.internal.law.KnownAnswers;
import dev.reprise.internal.replica.JobInputs;
import dev.reprise.internal.replica.Notice;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * One task's tests of the present core: the guard, and for diagnosis also the last job that a core got wrong.
 *
 * <p>A law that reads something outside itself, such as a static gain, gets its known answers wrong on every core once
 * that changes. So when two cores get one wrong in the same way, the answers are retired and the self-test is left. So it is with
 * its recent jobs.
 */
public final class TaskGuard {
    /** What came of a guard within a job. */
    public enum Finding {
        PASSED,
        FAILED,
        /** No test fitted, and none speaks against the core. */
        SKIPPED,
        /** The core has failed a test, and what could clear it does not fit. */
        UNCLEARED
    }

    public final Cost cost;

    private final int task;
    private final Clock clock;

    private final KnownAnswers knownAnswers;
    private final Witness witness;
    private final Cost runCost;
    private final Meter meter;
    private final @Nullable TaskScreening screening;
    private final @Nullable RecentJobs recent;

    /** Taken while the known answers run, since a thread that the task has left may still diagnose with them. */
    private final AtomicBoolean held = new AtomicBoolean();

    // Those of the thread that has the task.
    private Mover mover;
    private CoreTests tests;
    private CoreReports reports;

    // The last known answer that a core got wrong, and what it made of it.
    private int doubtedCore = -1;
    private int doubtedAnswer;
    private long doubtedResult;

    /** The core that has failed a recent job, while that stays the test. */
    private int recentFailedOn = -1;

    private boolean retired;

    private boolean toldOfMisfit;
    private boolean toldOfCut;

    public TaskGuard(
            int task,
            Task<?> settings,
            Commission commission,
            Cost runCost,
            Clock clock,
            CoreTests tests,
            CoreReports reports) {
        this.task = task;
        this.runCost = runCost;
        this.clock = clock;
        mover = tests.mover;
        this.tests = tests;
        this.reports = reports;
        knownAnswers = commission.knownAnswers();
        witness = new Witness(commission.mapping());
        OptionalDouble activation = settings.guardActivation();
        screening = activation.isEmpty()
                ? null
                : new TaskScreening(
                        commission.screening(),
                        activation.getAsDouble(),
                        settings.period().toNanos(),
                        clock);
        recent = activation.isEmpty() ? null : new RecentJobs(commission.mapping());

        cost = new Cost(commission.knownAnswerNanos() + tests.selfTestCost.nanos());
        meter = new Meter(clock, cost);
    }

    /** The task has gone to the thread that has these. */
    public void use(CoreTests newTests, CoreReports newReports) {
        mover = newTests.mover;
        tests = newTests;
        reports = newReports;
    }

    /** Runs the whole guard. */
    public boolean passes() {
        meter.start();
        long start = clock.now();
        if (!tests.passed(tests.passesSelfTest() && passesLawsTests(mover.here()))) {
            return false;
        }
        cost.observe(meter.own(clock.now() - start, 1));
        return true;
    }

    /**
     * Runs as much of the guard as leaves a job on time.
     *
     * @param spareNanos what the job can spare; if that is negative it will be late anyway, and gets the whole guard
     */
    public Finding within(long spareNanos, long job) {
        if (spareNanos < 0 || cost.nanos() <= spareNanos) {
            return passes() ? Finding.PASSED : Finding.FAILED;
        }
        cost.relax();
        if (!toldOfMisfit) {
            toldOfMisfit = true;
            reports.doesNotFit(Notice.GUARD_DOES_NOT_FIT, task, job);
        }
        TestHistory history = tests.of(mover.here());
        if (history.failedLatest && !history.failedSelfTest) {
            return Finding.UNCLEARED;
        } else if (tests.selfTestCost.nanos() <= spareNanos) {
            return tests.passed(tests.passesSelfTest()) ? Finding.PASSED : Finding.FAILED;
        }
        boolean faulty = mover.pool.core(mover.here()).state() == Health.CoreState.FAULTY;
        return history.failedLatest || faulty ? Finding.UNCLEARED : Finding.SKIPPED;
    }

    /** Runs, on the present core, the guard that another has just failed. */
    public boolean passesWhatFailedOn(int core) {
        return tests.passed(tests.passesSelfTestOf(tests.of(core)) && passesLawsTests(core));
    }

    /** Whether the task has named a rare fault to screen for. */
    public boolean screens() {
        return screening != null;
    }

    /**
     * Screens the present core after a job's runs, as far as that ends in time.
     *
     * @param reserveNanos what to leave before {@code until}
     * @param alone whether the job rests on that core alone
     */
    public boolean passesScreening(long until, long reserveNanos, long job, boolean alone) {
        if (screening == null || recent == null) {
            return true;
        }
        long spareNanos = until - clock.now();
        boolean fits = spareNanos < 0 || spareNanos - reserveNanos >= 2 * runCost.nanos() + cost.nanos();
        boolean repeats = !(fits || recent.isFailing()) || repeatsRecentJob(recent) || tests.passed(false);
        TaskScreening.Result result = screening.within(tests, until, reserveNanos, job, alone);
        if (result == TaskScreening.Result.CUT_SHORT && !toldOfCut) {
            toldOfCut = true;
            reports.doesNotFit(Notice.SCREENING_CUT_SHORT, task, job);
        }
        return repeats && result != TaskScreening.Result.FAILED;
    }

    /** Keeps a job that is about to be delivered, with the state before it and the seal of the state after it, for later screenings. */
    public void keepRecent(Image before, JobInputs job, long seal) {
        if (recent != null) {
            recent.keep(before, job, seal);
        }
    }

    /** Spends idle time on the next screening. False if the present core fails it. */
    public boolean passesAhead(long until) {
        return screening == null || screening.passesAhead(tests, until);
    }

    /** The host has the thread between a job's runs, and may lend time. */
    public void awaitSecondRun(long job) {
        if (screening != null) {
            screening.awaitSecondRun(job);
        }
    }

    /** A job has had an error, so what was screened before it counts for nothing. */
    public void forgetScreening() {
        if (screening != null) {
            screening.forgetTests();
        }
    }

    /** Keeps a job, with the state before it and the seal of the state after it, as a test for diagnosis. */
    public void keepWitness(Image before, JobInputs job, long seal) {
        if (hold()) {
            try {
                witness.keep(before, job, seal);
            } finally {
                letGo();
            }
        }
    }

    /** Takes the law's tests for the calling thread, until {@link #letGo}. False while another has them. */
    boolean hold() {
        return held.compareAndSet(false, true);
    }

    void letGo() {
        held.setRelease(false);
    }

    /** What diagnosis adds to the self-test: one round's known answers, and the job that failed. */
    boolean passesDiagnosis(long round, Mover callers, CoreReports callersReports) {
        if (!knowsAnswers(round, callers, callersReports)) {
            return false;
        }
        boolean repeats;
        do {
            repeats = witness.repeatsOn(knownAnswers);
        } while (callers.mustRepeat());
        return repeats;
    }

    long diagnosisNanos() {
        return cost.nanos() + (witness.isKept() ? 2 * runCost.nanos() : 0);
    }

    private boolean passesLawsTests(int due) {
        return knowsAnswersIfFree(due) && (recent == null || !recent.isFailing() || repeatsRecentJob(recent));
    }

    private boolean repeatsRecentJob(RecentJobs jobs) {
        if (!hold()) {
            return !jobs.isFailing();
        }
        try {
            boolean repeats;
            do {
                repeats = retired || jobs.repeatOn(knownAnswers);
            } while (mover.mustRepeat());
            if (!repeats && recentFailedOn >= 0 && tests.core() >= 0 && tests.core() != recentFailedOn) {
                retire(recentFailedOn, mover, reports);
                return true;
            }
            recentFailedOn = repeats ? -1 : tests.core();
            return repeats;
        } finally {
            letGo();
        }
    }

    /** Runs the known answers that a core is due, on the present one. */
    private boolean knowsAnswersIfFree(int due) {
        if (!hold()) {
            return true;
        }
        try {
            return knowsAnswers(tests.of(due).passes, mover, reports);
        } finally {
            letGo();
        }
    }

    private boolean knowsAnswers(long round, Mover callers, CoreReports callersReports) {
        int wrong;
        do {
            wrong = retired ? -1 : knownAnswers.firstWrongAnswer(round);
        } while (callers.mustRepeat());
        if (wrong < 0 || callers.isAstray()) {
            return wrong < 0;
        }
        long result = knownAnswers.lastResult();
        if (doubtedCore >= 0
                && doubtedCore != callers.here()
                && knownAnswers.resultOf(doubtedAnswer) == doubtedResult) {
            retire(doubtedCore, callers, callersReports);
            return true;
        }
        doubtedCore = callers.here();
        doubtedAnswer = wrong;
        doubtedResult = result;
        return false;
    }

    private void retire(int firstCore, Mover callers, CoreReports callersReports) {
        retired = true;
        witness.forget();
        callersReports.retired(RetiredRecord.Test.KNOWN_ANSWERS, task, firstCore, callers.here());
    }
}
