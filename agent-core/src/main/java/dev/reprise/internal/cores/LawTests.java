package dev.reprise.internal.cores;

import dev.reprise.internal.state.commissioning.CommissionedLaw;
import dev.reprise.internal.state.commissioning.KnownAnswers;
import dev.reprise.internal.state.replica.Notice;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * The tests that are made of one task's own law: its known answers, its recent jobs, and for diagnosis the last job that a core got wrong. One thread at
 * a time, which must {@link #hold} them.
 *
 * <p>If two cores fail one alike, then the law's code or something that it reads has changed, or the cores share a fault. The test then counts against
 * neither, but it is <em>contradicted</em>, and no result of the law is to be trusted until it passes again.
 */
final class LawTests {
    private static final int NONE = -1;

    private final int task;
    private final KnownAnswers knownAnswers;
    private final TestVector witness;
    private final RecentJobs recent;

    /** A thread that the task has left may still diagnose with them. */
    private final AtomicBoolean held = new AtomicBoolean();

    // The last known answer that a core got wrong, and what it made of it.
    private int doubtedCore = NONE;
    private int doubtedAnswer;
    private long doubtedResult;

    /** The core that has failed a recent job, while that stays the test. */
    private int recentFailedOn = NONE;

    private volatile boolean contradicted;

    /** @param keepsJobs false if no recent job will be kept */
    LawTests(int task, CommissionedLaw commission, boolean keepsJobs) {
        this.task = task;
        knownAnswers = commission.knownAnswers();
        witness = new TestVector(commission.mapping());
        recent = new RecentJobs(commission.mapping(), keepsJobs);
    }

    /** Takes them for the calling thread, until {@link #letGo}. False while another has them. */
    boolean hold() {
        boolean taken = held.compareAndSet(false, true);
        if (taken) {
            // An error that cut an earlier holder's tests short says nothing of this one's.
            knownAnswers.takeJvmError();
        }
        return taken;
    }

    void letGo() {
        held.setRelease(false);
    }

    /** Any thread. */
    boolean isContradicted() {
        return contradicted;
    }

    /** Only the task's thread uses it, and that need not hold the tests to keep a job. */
    RecentJobs recent() {
        return recent;
    }

    TestVector witness() {
        return witness;
    }

    /** Whether an error of the JVM's has cut a test short since the last call. */
    boolean wereCutShort() {
        return knownAnswers.takeJvmError();
    }

    /** Runs what was contradicted again, and trusts the law again if that passes. */
    boolean recover() {
        boolean passes = (doubtedCore == NONE || knownAnswers.isRight(doubtedAnswer))
                && recent.repeatProvenOn(knownAnswers)
                && !wereCutShort();
        if (passes) {
            doubtedCore = NONE;
            recentFailedOn = NONE;
            contradicted = false;
        }
        return passes;
    }

    /** Whether the present core gets one round's known answers right. */
    boolean knowsAnswers(long round, ThreadMover mover, CoreReports reports) {
        if (contradicted || failsAsAnotherCoreDid(mover, reports)) {
            return true;
        }
        int wrong;
        do {
            wrong = knownAnswers.firstWrongAnswer(round);
        } while (mover.mustRepeat());
        if (wrong >= 0 && !mover.isAstray()) {
            doubtedCore = mover.here();
            doubtedAnswer = wrong;
            doubtedResult = knownAnswers.lastResult();
        }
        return wrong < 0;
    }

    /** Whether the present core repeats a job from before this one. */
    boolean repeatsRecentJob(long job, ThreadMover mover, CoreReports reports) {
        boolean repeats;
        do {
            repeats = contradicted || recent.repeatOn(knownAnswers, job);
        } while (mover.mustRepeat());
        int core = mover.isAstray() ? NONE : mover.here();
        if (!repeats && recentFailedOn != NONE && core != NONE && core != recentFailedOn) {
            contradict(reports);
            return true;
        }
        recentFailedOn = repeats ? NONE : core;
        return repeats;
    }

    /** Whether the present core gets right the job that was kept for diagnosis. */
    boolean repeatsWitness(ThreadMover mover) {
        boolean repeats;
        do {
            repeats = contradicted || witness.repeatsOn(knownAnswers);
        } while (mover.mustRepeat());
        return repeats;
    }

    private boolean failsAsAnotherCoreDid(ThreadMover mover, CoreReports reports) {
        if (doubtedCore == NONE || doubtedCore == mover.here() || mover.isAstray()) {
            return false;
        }
        boolean right;
        do {
            right = knownAnswers.isRight(doubtedAnswer);
        } while (mover.mustRepeat());
        boolean alike = !right && !mover.isAstray() && knownAnswers.lastResult() == doubtedResult;
        if (alike) {
            contradict(reports);
        } else if (right) {
            doubtedCore = NONE;
        }
        return alike;
    }

    private void contradict(CoreReports reports) {
        contradicted = true;
        witness.forget();
        reports.failsEverywhere(Notice.LAW_CHANGED, task, null);
    }
}
