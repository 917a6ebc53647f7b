package dev.reprise.internal.journal;

import dev.reprise.Health;
import dev.reprise.internal.recovery.policy.FaultType;
import dev.reprise.internal.recovery.pool.Core;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A core's change of state.
 *
 * @param core its place in the pool
 * @param fault what was found, if anything
 */
public record CoreRecord(
        int core,
        long timeNanos,
        Health.CoreState state,
        @Nullable FaultType fault,
        Reason reason) {
    /** What changed it. Journals store the ordinal. */
    public enum Reason {
        RECOVERY,
        DIAGNOSIS,
        TEST,
        OPERATOR,
        PLATFORM,
        /** The estimates file said so. */
        EARLIER_RUN,
        /** The test that it failed has been retired. */
        RETIRED_TEST,
        /** An error came back on it, but it has failed no test. */
        PROBATION,
        /** There was no time to test it, and it had not failed the self-test. */
        UNTESTED,
        /** Its run differed from those of two other cores. */
        OUTVOTED,
        /** Other cores have outvoted it again and again, though it has passed every test. */
        OUTVOTED_OFTEN
    }

    static void write(RecordWriter out, Core core, long timeNanos, Reason reason) {
        FaultType fault = core.fault();
        out.start(RecordType.CORE, core.index).put(timeNanos).put(core.state().ordinal());
        out.put(fault == null ? 0 : fault.ordinal() + 1).put(reason.ordinal());
    }

    public static CoreRecord read(RecordReader in, RunHeader run) {
        long time = in.word();
        Health.CoreState state = in.oneOf(Health.CoreState.values());
        int fault = in.index(FaultType.values().length + 1);
        return new CoreRecord(
                Objects.checkIndex(in.subject(), run.cores().length),
                time,
                state,
                fault == 0 ? null : FaultType.values()[fault - 1],
                in.oneOf(Reason.values()));
    }
}
