package dev.reprise.postmortem.internal.report;

import dev.reprise.Failure;
import dev.reprise.Incident;
import dev.reprise.internal.journal.IncidentRecord;
import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.journal.Staleness;
import dev.reprise.internal.journal.TaskHeader;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Follows fail-safes down a run's links. An outage is a task's fail-safes in a row, and a stale input comes of its producer's. */
final class Outages {
    private final RunHeader run;
    private final Consumer<Spread> spreading;
    private final History[] tasks;

    private record Outage(long firstJob, Spread spread) {}

    private static final class History {
        long lastJob = -1;
        boolean failing;

        @Nullable
        Outage latest;

        /** A consumer on another thread may tell of a stale input only after its producer has delivered, and failed again. */
        @Nullable
        Outage earlier;
    }

    /** @param spreading is told of each fail-safe when it first reaches another task; the spread goes on growing */
    Outages(RunHeader run, Consumer<Spread> spreading) {
        this.run = run;
        this.spreading = spreading;
        tasks = run.tasks().stream().map(task -> new History()).toArray(History[]::new);
    }

    void job(int task, JobRecord job) {
        tasks[task].lastJob = job.job;
        tasks[task].failing &= !job.kept;
    }

    /** Returns the fail-safe of another task with which this incident began, if there is one. */
    @Nullable
    Incident add(IncidentRecord incident, Incident told) {
        // A job whose actuate has thrown is kept, and feeds its consumers.
        if (incident.cause() == null || incident.cause() == Failure.Cause.ACTUATOR) {
            return null;
        }
        TaskHeader header = run.tasks().get(incident.task());
        History task = tasks[incident.task()];
        Spread spread = behind(header, incident.staleness());
        if (!task.failing) {
            task.failing = true;
            task.earlier = task.latest;
            task.latest = new Outage(
                    incident.job() < 0 ? task.lastJob + 1 : incident.job(), spread == null ? new Spread(told) : spread);
        }
        if (spread == null) {
            return null;
        }
        if (spread.reached().isEmpty()) {
            spreading.accept(spread);
        }
        spread.add(header.name(), incident.job());
        return spread.origin;
    }

    /** Null if the producer has not failed since the job that the link found: it may be paused, or late. */
    private @Nullable Spread behind(TaskHeader consumer, @Nullable Staleness stale) {
        if (stale == null || stale.reason() == Staleness.Reason.DAMAGED) {
            return null;
        }
        History producer = tasks[consumer.links().get(stale.link()).producer()];
        return Stream.of(producer.earlier, producer.latest)
                .filter(outage -> outage != null && outage.firstJob() > stale.job())
                .map(Outage::spread)
                .findFirst()
                .orElse(null);
    }
}
