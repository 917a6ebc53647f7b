package dev.reprise.postmortem.internal.report;

import dev.reprise.Incident;
import java.util.Optional;

/** The names by which the parts of a run's section refer to one another. None holds any of the user's text. */
final class Places {
    private Places() {}

    /** Of the charts that zoom together. */
    static String group(RunDigest run) {
        return "run-" + run.number;
    }

    static String timeline(RunDigest run) {
        return group(run) + "-timeline";
    }

    static String of(RunDigest run, TaskDigest task) {
        return group(run) + "-task-" + run.tasks.indexOf(task);
    }

    /** The plots of an incident's task, or else the timeline. */
    static String plotsOf(RunDigest run, Incident incident) {
        return run.tasks.stream()
                .filter(task -> incident.task().equals(Optional.of(task.header.name())))
                .findFirst()
                .map(task -> of(run, task))
                .orElse(timeline(run));
    }
}
