package dev.reprise.internal.job;

import dev.reprise.internal.journal.RetiredRecord;
import java.util.Arrays;
import java.util.List;

/** The user's own test tasks. One that fails on two cores in a row says nothing of either, and is retired. */
final class UserTests {
    /** The most that they take together. */
    final long nanos;

    private final TestTask[] tests;
    private final CoreReports reports;

    // By test: the core that failed it, or -1 if any has passed it since; and whether it is retired.
    private final int[] failedOn;
    private final boolean[] retired;

    UserTests(List<TestTask> tests, CoreReports reports) {
        this.tests = tests.toArray(new TestTask[0]);
        this.reports = reports;
        nanos = tests.stream().mapToLong(TestTask::longestNanos).sum();
        failedOn = new int[tests.size()];
        Arrays.fill(failedOn, -1);
        retired = new boolean[tests.size()];
    }

    /** Whether the present core passes all that still count. */
    boolean pass(int core) {
        for (int i = 0; i < tests.length; i++) {
            if (retired[i] || passes(tests[i])) {
                failedOn[i] = -1;
            } else if (failedOn[i] >= 0 && failedOn[i] != core) {
                retired[i] = true;
                reports.retired(RetiredRecord.Test.TEST_TASK, i, failedOn[i]);
            } else {
                failedOn[i] = core;
                return false;
            }
        }
        return true;
    }

    private boolean passes(TestTask test) {
        try {
            return test.test().getAsBoolean();
        } catch (Throwable e) {
            reports.testThrew.set(e);
            return false;
        }
    }
}
