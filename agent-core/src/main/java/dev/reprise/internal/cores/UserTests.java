package dev.reprise.internal.cores;

import dev.reprise.internal.base.concurrent.Thrown;
import dev.reprise.internal.state.replica.Notice;
import dev.reprise.internal.state.replica.RunEnd;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;

/**
 * The user's own test tasks, which one thread at a time runs. One that fails on two cores in a row says nothing of either. But no result leaves while
 * it fails, nor while one fails on the last core.
 */
public final class UserTests {
    /** The most that they take together. */
    final long nanos;

    private final Standing[] tests;
    private final AtomicBoolean held = new AtomicBoolean();
    private final Thrown thrown;
    private volatile boolean anyFailing;

    private static final class Standing {
        final TestTask task;
        final String number;

        /** The core that failed it, or -1 if any has passed it since. */
        int failedOn = -1;

        boolean failsOnTwoCores;

        Standing(TestTask task, int place) {
            this.task = task;
            number = String.valueOf(place + 1);
        }
    }

    public UserTests(List<TestTask> tests, Thrown thrown) {
        this.tests = IntStream.range(0, tests.size())
                .mapToObj(place -> new Standing(tests.get(place), place))
                .toArray(Standing[]::new);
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

    /** Whether one has failed with no other core to pass it. Any thread. */
    boolean isAnyFailing() {
        return anyFailing;
    }

    /** False while one has failed with no other core to pass it, and fails here again. */
    boolean allPassSomewhere() {
        if (anyFailing && hold()) {
            try {
                boolean failing = false;
                for (Standing test : tests) {
                    if (test.failedOn >= 0 && passes(test.task, false)) {
                        test.failedOn = -1;
                        test.failsOnTwoCores = false;
                    }
                    failing |= test.failedOn >= 0;
                }
                anyFailing = failing;
            } finally {
                letGo();
            }
        }
        return !anyFailing;
    }

    /** Whether the present core passes all that can speak against it. */
    boolean pass(ThreadMover mover, CoreReports reports) {
        int core = mover.here();
        for (Standing test : tests) {
            if (test.failsOnTwoCores) {
                continue;
            }
            boolean passed;
            do {
                passed = passes(test.task, true);
            } while (mover.mustRepeat());
            if (mover.isAstray()) {
                return false;
            } else if (passed) {
                test.failedOn = -1;
            } else if (test.failedOn >= 0 && test.failedOn != core) {
                test.failsOnTwoCores = true;
                anyFailing = true;
                reports.failsEverywhere(Notice.TEST_TASK_FAILS, 0, test.number);
            } else {
                test.failedOn = core;
                anyFailing = anyFailing || mover.pool.bestBeside(core) < 0;
                return false;
            }
        }
        return true;
    }

    /** @param onJvmError what to give if the heap is full, which says nothing of the core */
    private boolean passes(TestTask task, boolean onJvmError) {
        try {
            return task.test().getAsBoolean();
        } catch (Throwable e) {
            thrown.set(e);
            return onJvmError && RunEnd.isJvmError(e);
        }
    }
}
