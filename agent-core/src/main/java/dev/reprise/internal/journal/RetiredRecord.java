package dev.reprise.internal.journal;

import java.util.Objects;

/**
 * A test that failed alike on two cores, and that release 0.1.0 then stopped running. Only its journals have these.
 *
 * @param which the place of the task whose known answers they are, or that of the test task among the user's
 * @param firstCore its place in the pool, as is the second
 */
public record RetiredRecord(Test test, int which, long timeNanos, int firstCore, int secondCore) {
    /** The tests that can be retired. Journals store the ordinal. */
    public enum Test {
        KNOWN_ANSWERS,
        TEST_TASK
    }

    public static RetiredRecord read(RecordReader in, RunHeader run) {
        Test test = in.oneOf(Test.values());
        return new RetiredRecord(
                test,
                Objects.checkIndex(
                        in.subject(), test == Test.KNOWN_ANSWERS ? run.tasks().size() : Integer.MAX_VALUE),
                in.word(),
                in.index(run.cores().length),
                in.index(run.cores().length));
    }
}
