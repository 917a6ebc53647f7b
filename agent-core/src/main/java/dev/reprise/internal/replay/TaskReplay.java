package dev.reprise.internal.replay;

import dev.reprise.internal.image.Part;
import dev.reprise.internal.journal.JobRecord;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Follows one task of one run with today's law, and knows when its state can be trusted. */
final class TaskReplay {
    private enum Footing {
        /** The state is not known until the next snapshot. */
        LOST,
        /** Records are missing, but perhaps none of this task's. The next checksum tells. */
        UNSURE,
        SOUND,
        DIVERGED
    }

    private final int run;
    private final String task;
    private final Supplier<Rerun> maker;
    private final Findings findings;
    private @Nullable Rerun rerun;
    private Footing footing = Footing.LOST;
    /** The place in the findings of a divergence of state that the next snapshot can put a name to. */
    private int unnamed = -1;

    /** @param maker is called at the task's first record, when the definitions after the header have been read */
    TaskReplay(int run, String task, Supplier<Rerun> maker, Findings findings) {
        this.run = run;
        this.task = task;
        this.maker = maker;
        this.findings = findings;
    }

    void loss() {
        boolean checkable = (footing == Footing.SOUND || footing == Footing.UNSURE) && today().sameStart();
        footing = checkable ? Footing.UNSURE : Footing.LOST;
        unnamed = -1;
    }

    void reset() {
        today().renew();
        footing = Footing.SOUND;
        unnamed = -1;
    }

    void tableChanged() {
        today().tableChanged();
    }

    void snapshot(long[] image, List<Object> values) {
        if (footing == Footing.SOUND && !today().wantsSnapshot()) {
            return;
        }
        Rerun.Taken taken = today().take(image, values);
        Rerun.Mismatch mismatch = taken.mismatch();
        if (unnamed >= 0 && mismatch != null) {
            Findings.Difference old = findings.first.get(unnamed);
            findings.first.set(
                    unnamed,
                    new Findings.Difference(
                            run,
                            task,
                            old.job(),
                            mismatch.signal(),
                            old.description() + "; by the next snapshot, " + mismatch.description()));
        }
        unnamed = -1;
        footing = taken.obstacle() == null ? Footing.SOUND : Footing.LOST;
        if (footing == Footing.LOST) {
            findings.note("Task " + task
                    + ": today's law cannot take the state of a snapshot, so the jobs after it are skipped: "
                    + taken.obstacle() + '.');
            today().renew();
        }
    }

    void job(JobRecord record) {
        if (!record.kept) {
            findings.jobs++;
            return;
        }
        // Also while the state is lost: the recorded inputs lead it to the shapes that the next snapshot has.
        Rerun today = today();
        String failure = today.run(record);
        boolean sameState = failure == null && (!today.sameStart() || today.checksum() == record.checksum);
        if (footing == Footing.UNSURE) {
            footing = sameState ? Footing.SOUND : Footing.LOST;
        }
        if (footing == Footing.LOST) {
            findings.skippedJobs++;
            return;
        }
        findings.jobs++;
        Rerun.Mismatch mismatch = failure == null ? today.compareOutputs(record) : null;
        if (failure != null) {
            diverge(record, "", failure);
            findings.outputDivergences++;
            footing = Footing.LOST;
        } else if (mismatch != null) {
            diverge(record, mismatch.signal(), mismatch.description());
            findings.outputDivergences++;
        } else if (!sameState && footing == Footing.SOUND) {
            unnamed = diverge(record, "", "its outputs are right, but the state that it left is not");
            findings.stateDivergences++;
        }
    }

    /** The state that the next job starts from; null if that is not known. */
    @Nullable
    List<Part> state() {
        return footing == Footing.LOST ? null : today().state();
    }

    private Rerun today() {
        if (rerun == null) {
            rerun = maker.get();
        }
        return rerun;
    }

    private int diverge(JobRecord record, String signal, String description) {
        footing = Footing.DIVERGED;
        return findings.add(new Findings.Difference(run, task, record.job, signal, description));
    }
}
