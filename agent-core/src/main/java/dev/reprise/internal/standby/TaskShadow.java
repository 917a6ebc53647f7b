package dev.reprise.internal.standby;

import static java.util.Objects.requireNonNullElse;

import dev.reprise.internal.job.HandoverWriter;
import dev.reprise.internal.job.SensedInputs;
import dev.reprise.internal.state.graph.Snapshot;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.migration.InputMigration;
import dev.reprise.internal.state.migration.Migration;
import dev.reprise.internal.state.migration.OutputDifferences;
import dev.reprise.internal.state.replica.JobInputs;
import dev.reprise.internal.state.replica.Mapping;
import dev.reprise.internal.state.replica.ObjectOutputs;
import dev.reprise.internal.state.replica.Replica;
import dev.reprise.internal.state.replica.RunEnd;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One law of a candidate, which follows the active process a job behind. Like a replay, it keeps its own state, and takes the other's once a second and after a job that it has missed. */
final class TaskShadow {
    private static final long RENEW_NANOS = 1_000_000_000;

    final OutputDifferences differences;

    private final TaskMigration migration;
    private final RecordedTask recorded;
    private final Mapping mapping;
    private final Replica replica;
    private final Snapshot initial;
    private final ObjectOutputs checked;
    private final JobInputs job;

    /** The other process's state at the last look, and the version of its entry. */
    private RecordedTask.@Nullable State seen;

    private long version;
    private long resetsMade;

    /** The replica's last inputs; null unless it has run the job that was seen last. */
    private InputMigration.@Nullable Mapped keptInputs;

    private boolean sound;
    private long renewAt;

    TaskShadow(TaskMigration migration) {
        this.migration = migration;
        recorded = migration.recorded;
        mapping = migration.law.mapping();
        differences = new OutputDifferences(migration.task.name());
        replica = migration.newReplica();
        initial = replica.graph().snapshot();
        checked = new ObjectOutputs(mapping.layout());
        job = mapping.newJob();
    }

    /** If it has run a job: why that failed, or empty. */
    Optional<String> look(long now) {
        long latest = recorded.parts.state().version();
        RecordedTask.State before = seen;
        RecordedTask.Inputs inputs;
        RecordedTask.State after;
        try {
            inputs = latest == version ? null : recorded.inputs();
            after = inputs == null ? null : recorded.state();
        } catch (IllegalArgumentException e) {
            // It was being written, and the next look finds that.
            return Optional.empty();
        }
        if (inputs == null
                || after == null
                || (before != null && before.job().number() == after.job().number())) {
            return Optional.empty();
        }
        version = latest;
        seen = after;
        SensedInputs sensed =
                inputs.kept() != null && inputs.last().job() != after.job().number() ? inputs.kept() : inputs.last();
        boolean follows = sensed.job() == after.job().number() && sensed.resetsMade() == resetsMade;
        resetsMade = sensed.resetsMade();
        if (before == null
                || !follows
                || before.job().number() + 1 != sensed.job()
                || before.job().startedAt() < 0) {
            keptInputs = null;
            return Optional.empty();
        }
        String failure;
        try {
            failure = run(before, sensed, after, now);
        } catch (RuntimeException | LinkageError | StackOverflowError e) {
            failure = "it cannot take the state or the inputs: " + e.getMessage();
        }
        sound = failure.isEmpty();
        keptInputs = sound ? keptInputs : null;
        return Optional.of(sound ? "" : "task " + migration.task.name() + ", job " + sensed.job() + ": " + failure);
    }

    private String run(RecordedTask.State before, SensedInputs sensed, RecordedTask.State after, long now) {
        InputMigration.Mapped kept = keptInputs;
        if (kept == null || now - renewAt >= 0) {
            Migration.Mapped mapped = migration.state.state(before.image(), sound ? replica.image() : null);
            TaskMigration.load(replica, initial, mapped.image());
            kept = new InputMigration.Mapped(mapped.image(), mapped.inputs(), null);
            renewAt = now + RENEW_NANOS;
        }
        fill(before.job(), sensed, after.job(), kept);
        int invalid = mapping.inputs().firstInvalid(job.inputs, 0);
        if (invalid >= 0) {
            return "input `" + mapping.inputs().signals().get(invalid).name() + "` is out of range";
        }
        Image tunables = migration
                .tunables
                .map(requireNonNullElse(sensed.tunables(), recorded.law.initialTunables()))
                .image();
        long end = migration.law.shared().tunables.with(tunables, () -> replica.run(job), e -> {
            throw e;
        });
        if (end != RunEnd.COMPLETED) {
            return RunEnd.threw(end)
                    ? "it throws " + replica.thrown()
                    : RunEnd.kind(end) == RunEnd.Kind.REJECTED
                            ? "it fails its acceptance test"
                            : "its state cannot be kept";
        }
        CharSequence output = checked.firstInvalid(replica.image());
        if (output != null) {
            return "output `" + output + "` is not valid";
        }
        differences.add(
                job.number, recorded.outputs.valuesIn(after.image()), migration.outputs.valuesIn(replica.image()));
        return "";
    }

    private void fill(
            HandoverWriter.KeptJob before,
            SensedInputs sensed,
            HandoverWriter.KeptJob after,
            InputMigration.Mapped kept) {
        job.number = after.number();
        job.timeNanos = after.startedAt();
        long most = migration.task.maxElapsed().map(Duration::toNanos).orElse(Long.MAX_VALUE);
        job.elapsedNanos = before.mode() != after.mode()
                ? migration.task.period().toNanos()
                : Math.max(1, Math.min(most, after.startedAt() - before.startedAt()));
        System.arraycopy(migration.plainInputs(sensed), 0, job.inputs, 0, job.inputs.length);
        InputMigration.Mapped objects = migration.objects.map(sensed.objects());
        SensedInputs.Identities identities = migration.identities(sensed.sinceKept(), objects, kept);
        job.replacedArrays = identities.replacedArrays();
        if (job.objects != null) {
            job.objects = objects.image();
            job.setOrigins(identities.origins(), identities.origins().length);
        }
        keptInputs = objects;
    }
}
