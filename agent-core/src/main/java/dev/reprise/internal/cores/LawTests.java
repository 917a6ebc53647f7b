package dev.reprise.internal.cores;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.base.hash.Hashes;
import dev.reprise.internal.state.commissioning.CommissionedLaw;
import dev.reprise.internal.state.commissioning.KnownAnswers;
import dev.reprise.internal.state.graph.SharedData;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.replica.JobInputs;
import dev.reprise.internal.state.replica.Mapping;
import dev.reprise.internal.state.replica.Notice;
import dev.reprise.internal.state.replica.TestReplica;
import dev.reprise.internal.state.store.StateStore;
import org.jspecify.annotations.Nullable;

/** The tests that are made of one task's own law. They run on instances of their own, so whoever runs any must hold the {@link #suite}. */
final class LawTests {
    final TestSuite suite;

    /** The next two steps from start-up; or for a round that has failed, the same again. */
    final TestSuite.Case knownAnswers;

    /** One of the task's latest jobs. The round is the number of the present job. */
    final TestSuite.Case recentJob;

    /** The last job that a core got wrong, for diagnosis. Only one other core has vouched for its result, so it cannot contradict the suite. */
    final CoreTest failedJob;

    /** Null if no recent job is kept. */
    private final @Nullable RecentJobs recent;

    private final TestVector failed;

    /** The state before that job. It has none until there is such a job. */
    private final StateStore beforeFailed;

    private boolean anyFailed;
    private final KnownAnswers answers;
    private final TestReplica instance;
    private final SharedData shared;

    /** As the last test began: the version of the tunable fields, and the repairs of constants. */
    private long version;

    private long repairs;

    /** @param keepsJobs false if no recent job will be kept */
    LawTests(int task, CommissionedLaw law, boolean keepsJobs) {
        Mapping mapping = law.mapping();
        answers = law.knownAnswers();
        answers.rewind();
        shared = law.shared();
        version = shared.tunables.version();
        instance = answers.instance;
        failed = new TestVector(mapping, mapping.newReservedImage());
        beforeFailed = mapping.newStore(mapping.layout().room.reserved());
        recent = keepsJobs ? new RecentJobs(mapping, law.factory().get()) : null;
        knownAnswers = new TestSuite.Case(new Answers(), null);
        recentJob = new TestSuite.Case(new Recent(), null);
        failedJob = round -> {
            open();
            return resultOf(!anyFailed || failed.repeatsOn(instance, beforeFailed));
        };
        suite = new TestSuite(Notice.LAW_CHANGED, task, false, knownAnswers, recentJob);
    }

    private final class Answers implements CoreTest {
        private long symptom;

        @Override
        public Result run(long round) {
            open();
            int wrong = answers.firstWrongAnswer(round);
            symptom = wrong < 0 ? 0 : Hashes.combine(wrong, instance.symptom());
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
            open();
            return resultOf(requireNonNull(recent).repeatOn(instance, job));
        }

        /** A job from a time when the law had changed is no test. */
        @Override
        public Result retry(long job) {
            anyFailed = false;
            if (recent == null) {
                return Result.PASSED;
            }
            open();
            recent.forgetLatest();
            return resultOf(recent.repeatProvenOn(instance));
        }
    }

    /** Keeps a job, with the state before it and its result, unless another thread has the suite. */
    void keepFailedJob(StateStore before, JobInputs inputs, Image result) {
        if (suite.hold()) {
            try {
                open();
                beforeFailed.copyFrom(before);
                failed.keep(inputs, result);
                anyFailed = true;
            } finally {
                suite.letGo();
            }
        }
    }

    /** The same for a job that is about to be delivered. */
    void keepRecent(StateStore before, JobInputs inputs, Image result) {
        if (suite.hold()) {
            try {
                open();
                requireNonNull(recent).keep(before, inputs, result);
            } finally {
                suite.letGo();
            }
        }
    }

    boolean hasFailedJob() {
        return anyFailed;
    }

    /** Jobs that were recorded with other values in the tunable fields are no tests. */
    private void open() {
        long now = shared.tunables.version();
        repairs = SharedData.repairs();
        answers.follow(now);
        if (now != version) {
            version = now;
            anyFailed = false;
            if (recent != null) {
                recent.forget();
            }
        }
    }

    /** A change in what the replicas share says nothing of the core. The task's job finds it too, and runs again. */
    private CoreTest.Result resultOf(boolean passed) {
        boolean untested = instance.takeUntested();
        if (passed || shared.isEmpty()) {
            return untested && passed ? CoreTest.Result.NOT_RUN : CoreTest.Result.of(passed);
        } else if (!shared.hold()) {
            return CoreTest.Result.NOT_RUN;
        }
        try {
            return CoreTest.Result.of(
                    shared.hasChanged() || shared.tunables.version() != version || SharedData.anyRepairSince(repairs));
        } finally {
            shared.letGo();
        }
    }
}
