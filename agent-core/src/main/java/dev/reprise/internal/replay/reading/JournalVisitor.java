package dev.reprise.internal.replay.reading;

import dev.reprise.internal.base.text.Names;
import dev.reprise.internal.journal.CoreRecord;
import dev.reprise.internal.journal.DoubtRecord;
import dev.reprise.internal.journal.IncidentRecord;
import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.journal.NoticeRecord;
import dev.reprise.internal.journal.RetiredRecord;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.recovery.RecoveryResult;
import dev.reprise.internal.recovery.Situation;
import dev.reprise.internal.recovery.pool.CorePool;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.replica.RunEnd;
import java.util.List;

/** Is told of a journal's contents, in the order written. Tasks and cores are places in the run's header. */
public interface JournalVisitor {
    /** Why records are missing. */
    enum Loss {
        /** The agent could not write them, and marked the place. */
        GAP,
        /** They were deleted to keep the journal within its limit. */
        TRIMMED,
        /** They cannot be read. */
        DAMAGED
    }

    /** One recovery: what it knew, observed and decided. The pools are as {@link CorePool#save} writes them. */
    record Recovery(
            int task,
            long job,
            Situation situation,
            RecoveryResult resolution,
            long[] poolBefore,
            long[] poolAfter,
            long[] tape) {}

    /** What one run of a job left. */
    record RunImage(int task, long job, int replica, int core, long outcome, long[] image) {
        /** How the run ended, in words. */
        public String ending() {
            return RunEnd.completed(outcome)
                    ? "completed"
                    : Names.of(RunEnd.kind(outcome)) + " at step " + RunEnd.step(outcome);
        }
    }

    default void runBegins(int number, RunHeader header) {}

    /** @param closed whether the agent was closed; if not, it crashed, is still running, or the end is lost */
    default void runEnds(boolean closed) {}

    default void snapshot(long timeNanos, CorePool pool) {}

    /** @param values in format 1, those that the image holds only as hashes */
    default void state(int task, long nextJob, long[] image, List<Object> values) {}

    /** The record is reused for the task's next job. */
    default void job(int task, JobRecord job) {}

    default void reset(int task) {}

    default void tuned(int task, Image values) {}

    default void image(RunImage image) {}

    default void recovery(Recovery recovery) {}

    default void diagnosis(int core, long timeNanos, long[] poolBefore, long[] poolAfter) {}

    default void incident(IncidentRecord incident) {}

    default void core(CoreRecord change) {}

    default void doubt(DoubtRecord doubt) {}

    default void retired(RetiredRecord test) {}

    default void notice(NoticeRecord notice) {}

    /** @param records how many; at least this many if the damage is at the end of a run */
    default void loss(Loss kind, long records) {}
}
