package dev.reprise.internal.replay;

import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.journal.TaskHeader;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Part;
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
        /** The outputs are right, or within the tolerance, but the checksums differ. Only the next snapshot can tell by how much. */
        NEAR,
        DIVERGED
    }

    private final int run;
    private final String task;
    private final Supplier<Rerun> maker;
    private final Tolerance tolerance;
    private final ReplayFindings findings;
    private final TaskHeader header;
    private @Nullable Rerun rerun;
    private Footing footing = Footing.LOST;
    /** The place in the findings of a divergence of state that the next snapshot can put a name to. */
    private int unnamed = -1;

    private long lastJob;

    /** @param maker is called at the task's first record, when the definitions after the header have been read */
    TaskReplay(int run, TaskHeader header, Supplier<Rerun> maker, Tolerance tolerance, ReplayFindings findings) {
        this.tolerance = tolerance;
        this.run = run;
        this.header = header;
        task = header.name();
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

    void tuned(Image values) {
        today().tuned(values);
    }

    void tableChanged() {
        today().tableChanged();
    }

    void snapshot(long[] image, List<Object> values) {
        tolerance.snapshot();
        // Without checksums to go by, a difference that the tolerance lets pass could grow from snapshot to snapshot.
        boolean unchecked = footing == Footing.NEAR
                || (footing == Footing.SOUND
                        && ((!tolerance.isNone() && !today().sameStart())
                                || (!today().wantsSnapshot() && today().differsFrom(image))));
        if (footing == Footing.SOUND && !unchecked && !today().wantsSnapshot()) {
            return;
        }
        Rerun.Taken taken = today().take(image, values);
        Rerun.Mismatch mismatch = taken.mismatch();
        if (unchecked && mismatch != null) {
            findings.stateDivergences++;
            findings.add(new ReplayFindings.Difference(
                    run,
                    task,
                    lastJob,
                    mismatch.signal(),
                    (tolerance.isNone()
                                    ? "the outputs up to here are right, but the state is not: "
                                    : "the outputs up to here are within the tolerance, but the state is not: ")
                            + mismatch.description()));
        } else if (unnamed >= 0 && mismatch != null) {
            ReplayFindings.Difference old = findings.first.get(unnamed);
            findings.first.set(
                    unnamed,
                    new ReplayFindings.Difference(
                            run,
                            task,
                            old.job(),
                            mismatch.signal(),
                            old.description() + "; by the next snapshot, " + mismatch.description()));
        }
        tolerance.takeUsed();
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
        boolean tolerated = tolerance.takeUsed();
        lastJob = record.job;
        if (failure != null) {
            diverge(record, "", failure);
            findings.outputDivergences++;
            footing = Footing.LOST;
        } else if (mismatch != null) {
            diverge(record, mismatch.signal(), mismatch.description());
            findings.outputDivergences++;
            findings.differencesOf(run, task).add(record.job, header.outputsOf(record), today.outputs());
        } else if (!tolerance.isNone()) {
            footing = footing == Footing.SOUND && !sameState ? Footing.NEAR : footing;
            findings.toleratedJobs += tolerated || (!sameState && footing == Footing.NEAR) ? 1 : 0;
        } else if (!sameState && footing == Footing.SOUND && today.restsOnJvm()) {
            footing = Footing.NEAR;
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

    /** Those of the last job; null if it could not be replayed. */
    @Nullable
    List<Part> outputs() {
        return footing == Footing.LOST ? null : today().outputs();
    }

    private Rerun today() {
        if (rerun == null) {
            rerun = maker.get();
        }
        return rerun;
    }

    private int diverge(JobRecord record, String signal, String description) {
        footing = Footing.DIVERGED;
        return findings.add(new ReplayFindings.Difference(run, task, record.job, signal, description));
    }
}
