package dev.reprise.internal.journal;

import dev.reprise.Failure;
import dev.reprise.Health;
import dev.reprise.Incident;
import dev.reprise.internal.base.text.Lines;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** An incident as the {@link Narrator} tells it. */
record Narration(
        Incident.Kind kind,
        Duration time,
        Optional<String> task,
        OptionalLong job,
        OptionalLong lastJob,
        OptionalInt core,
        Optional<Health.CoreState> coreState,
        Optional<Failure.Cause> cause,
        String description)
        implements Incident {
    /** One that concerns no task. A negative core stands for none. */
    Narration(Incident.Kind kind, long timeNanos, int core, Health.@Nullable CoreState state, String description) {
        this(
                kind,
                Duration.ofNanos(timeNanos),
                Optional.empty(),
                OptionalLong.empty(),
                OptionalLong.empty(),
                core < 0 ? OptionalInt.empty() : OptionalInt.of(core),
                Optional.ofNullable(state),
                Optional.empty(),
                description);
    }

    /** The same, of a task. A negative job stands for none. */
    Narration of(String taskName, long first, long last, Failure.@Nullable Cause why) {
        return new Narration(
                kind,
                time,
                Optional.of(taskName),
                number(first),
                number(last),
                core,
                coreState,
                Optional.ofNullable(why),
                description);
    }

    private static OptionalLong number(long job) {
        return job < 0 ? OptionalLong.empty() : OptionalLong.of(job);
    }

    @Override
    public String toString() {
        return Lines.one(task.map(name -> name + (job.isPresent() ? " job " + job.getAsLong() : "") + ": ")
                        .orElse("")
                + description);
    }
}
