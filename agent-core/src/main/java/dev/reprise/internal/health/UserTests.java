package dev.reprise.internal.health;

import dev.reprise.internal.handoff.Thrown;
import dev.reprise.internal.journal.RetiredRecord;
import dev.reprise.internal.lane.Mover;
import dev.reprise.internal.replica.RunEnd;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/** The user's own test tasks. One that fails on two cores in a row says nothing of either, and is retired. They are run by one thread at a time. */
public final class UserTests {
    /** The most that they take together. */
    final long nanos;

    private final Standing[] tests;
    private final AtomicBoolean held = new AtomicBoolean();
    private final Thrown thrown;

    private static final class Standing {
        final TestTask task;

        /** The core that failed it, or -1 if any has passed it since. */
        int failedOn = -1;

        boolean retired;

        Standing(TestTask task) {
            this.task = task;
        }
    }

    public UserTests(List<TestTask> tests, Thrown thrown) {
        this.tests = tests.stream().map(Standing::new).toArray(Standing[]::new);

        this.thrown = thrown;
        nanos = tests.stream().mapToLong(TestTask::longestNanos).sum();
    }

    /** Takes the tests for the calling thread, until {@link #letGo}. False while another has them. */
    boolean hold() {
        return tests.length == 0 || held.compareAndSet(false, true);
    }

    void letGo() {
        if (tests.length > 0) {
            held.set(false);
        }
    }

    /** Whether the present core passes all that still count. */
    boolean pass(Mover mover, CoreReports reports) {
        int core = mover.here();
        for (int i = 0; i < tests.length; i++) {
            Standing test = tests[i];
            boolean passed;
            do {
                passed = test.retired || passes(test.task);
            } while (mover.mustRepeat());
            if (mover.isAstray()) {
                return false;
            } else if (passed) {
                test.failedOn = -1;
            } else if (test.failedOn >= 0 && test.failedOn != core) {
                test.retired = true;
                reports.retired(RetiredRecord.Test.TEST_TASK, i, test.failedOn, core);
            } else {
                test.failedOn = core;
                return false;
            }
        }
        return true;
    }

    private boolean passes(TestTask task) {
        try {
            return task.test().getAsBoolean();
        } catch (Throwable e) {
            thrown.set(e);
            // A full heap says nothing of the core.
            return RunEnd.isJvmError(e);
        }
    }
}
