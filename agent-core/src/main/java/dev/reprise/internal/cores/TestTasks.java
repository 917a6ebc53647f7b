package dev.reprise.internal.cores;

import dev.reprise.internal.base.concurrent.Thrown;
import dev.reprise.internal.state.replica.Notice;
import dev.reprise.internal.state.replica.RunEnd;
import java.util.List;
import java.util.stream.IntStream;

/** The tests that the user has added, which all of an agent's threads share. */
public final class TestTasks {
    final TestSuite suite;

    /** The most that they take together. */
    final long nanos;

    /** @param thrown takes what a test throws */
    public TestTasks(List<TestTask> tasks, Thrown thrown) {
        suite = new TestSuite(
                Notice.TEST_TASK_FAILS,
                0,
                true,
                IntStream.range(0, tasks.size())
                        .mapToObj(place -> caseOf(tasks.get(place), place, thrown))
                        .toArray(TestSuite.Case[]::new));
        nanos = tasks.stream().mapToLong(TestTask::longestNanos).sum();
    }

    private static TestSuite.Case caseOf(TestTask task, int place, Thrown thrown) {
        return new TestSuite.Case(round -> run(task, thrown), String.valueOf(place + 1));
    }

    private static CoreTest.Result run(TestTask task, Thrown thrown) {
        try {
            return CoreTest.Result.of(task.test().getAsBoolean());
        } catch (Throwable e) {
            thrown.set(e);
            return RunEnd.isJvmError(e) ? CoreTest.Result.NOT_RUN : CoreTest.Result.FAILED;
        }
    }
}
