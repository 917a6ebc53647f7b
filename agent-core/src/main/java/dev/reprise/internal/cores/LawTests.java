package dev.reprise.internal.cores;

import dev.reprise.internal.base.hash.Hashes;
import dev.reprise.internal.state.commissioning.CommissionedLaw;
import dev.reprise.internal.state.commissioning.KnownAnswers;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.replica.JobInputs;
import dev.reprise.internal.state.replica.Notice;

/** The tests that are made of one task's own law. They run on one instance of it, so whoever runs any must hold the {@link #suite}. */
final class LawTests {
    final TestSuite suite;

    /** Two steps from start-up, which the round picks. */
    final TestSuite.Case knownAnswers;

    /** One of the task's latest jobs. The round is the number of the present job. */
    final TestSuite.Case recentJob;

    /** The last job that a core got wrong, for diagnosis. Only one other core has vouched for its result, so it cannot contradict the suite. */
    final CoreTest failedJob;

    /** Only the task's thread uses it, and that need not hold the suite to keep a job. */
    final RecentJobs recent;

    private final TestVector failed;
    private final KnownAnswers instance;

    /** @param keepsJobs false if no recent job will be kept */
    LawTests(int task, CommissionedLaw law, boolean keepsJobs) {
        instance = law.knownAnswers();
        failed = new TestVector(law.mapping());
        recent = new RecentJobs(law.mapping(), keepsJobs);
        knownAnswers = new TestSuite.Case(new Answers(), null);
        recentJob = new TestSuite.Case(new Recent(), null);
        failedJob = round -> resultOf(failed.repeatsOn(instance));
        suite = new TestSuite(Notice.LAW_CHANGED, task, false, knownAnswers, recentJob);
    }

    private final class Answers implements CoreTest {
        private long symptom;

        @Override
        public Result run(long round) {
            int wrong = instance.firstWrongAnswer(round);
            symptom = wrong < 0 ? 0 : Hashes.combine(wrong, instance.lastResult());
            return resultOf(wrong < 0);
        }

        @Override
        public long symptom() {
            return symptom;
        }
    }

    private final class Recent implements CoreTest {
        @Override
        public Result run(long job) {
            return resultOf(recent.repeatOn(instance, job));
        }

        /** A job from a time when the law had changed is no test. */
        @Override
        public Result retry(long job) {
            failed.forget();
            recent.forgetLatest();
            return resultOf(recent.repeatProvenOn(instance));
        }
    }

    /** Keeps a job, with the state before it and the seal of the state after it, unless another thread has the suite. */
    void keepFailedJob(Image before, JobInputs inputs, long seal) {
        if (suite.hold()) {
            try {
                failed.keep(before, inputs, seal);
            } finally {
                suite.letGo();
            }
        }
    }

    boolean hasFailedJob() {
        return failed.isKept();
    }

    private CoreTest.Result resultOf(boolean passed) {
        return instance.takeJvmError() && passed ? CoreTest.Result.NOT_RUN : CoreTest.Result.of(passed);
    }
}
