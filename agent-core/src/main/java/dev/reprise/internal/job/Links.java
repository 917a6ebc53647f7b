package dev.reprise.internal.job;

import dev.reprise.ControlLaw;
import dev.reprise.Link;
import dev.reprise.internal.journal.Feeds;
import dev.reprise.internal.journal.IncidentRecord;
import dev.reprise.internal.journal.RecordWriter;
import dev.reprise.internal.journal.Staleness;
import dev.reprise.internal.state.replica.InputReader;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Latches the verified outputs of a task's producers as each of its jobs starts. The consumer's thread; no producer waits for it. */
final class Links<L extends ControlLaw> {
    private final List<Intake<?, L>> intakes;
    private final L consumer;
    private final Feeds feeds;
    private final IncidentRecord.Draft incident;
    private boolean stale;

    /** The consumer's end of one link. */
    private record Intake<P extends ControlLaw, L>(
            String producer, OutputsCopy<P> outputs, long maxAgeNanos, BiConsumer<P, L> copy) {
        static <P extends ControlLaw, L extends ControlLaw> Intake<P, L> of(Link<P, L> link, List<TaskStatus> all) {
            String name = link.producer().name();
            TaskStatus producer = all.stream()
                    .filter(status -> status.task.name().equals(name))
                    .findFirst()
                    .orElseThrow();
            return new Intake<>(
                    name, producer.newLink(link.producer()), link.maxAge().toNanos(), link.copy());
        }

        void copyTo(L law) {
            copy.accept(outputs.law(), law);
        }
    }

    /** @param all every task of the agent */
    Links(CallbackInstance<L> callbacks, List<TaskStatus> all, Feeds feeds, IncidentRecord.Draft incident) {
        this.feeds = feeds;
        this.incident = incident;
        consumer = callbacks.law;
        intakes = callbacks.task.links().stream()
                .<Intake<?, L>>map(link -> Intake.of(link, all))
                .toList();
    }

    /** Takes each producer's outputs, and copies them. False if a link cannot feed the job; the incident then names the first. */
    boolean latch(long startedAt) {
        stale = false;
        boolean fed = true;
        for (int link = 0; link < feeds.size(); link++) {
            Intake<?, L> intake = intakes.get(link);
            OutputsCopy<?> outputs = intake.outputs();
            boolean sound = outputs.take();
            // A producer that has preempted this job may have started after it.
            long age = Math.max(0, startedAt - outputs.startedAt());
            feeds.set(link, outputs.job(), age);
            Staleness.Reason reason = sound ? staleness(intake, age) : Staleness.Reason.DAMAGED;
            if (fed && reason != null) {
                incident.name(intake.producer());
                incident.stale(link, reason, outputs.job(), age);
                stale = true;
            }
            fed = fed && reason == null && copy(intake);
        }
        return fed;
    }

    /** Writes three words for each object of the inputs that a link owns: its place there, the link, and the link's name for it. */
    void listSources(InputReader inputs, RecordWriter out) {
        for (int link = 0; link < intakes.size(); link++) {
            intakes.get(link).outputs().listSources(link, inputs, out);
        }
    }

    /** The inverse, once the producers have their outputs: each such object by its place. */
    Map<Integer, Object> sources(long[] listed) {
        intakes.forEach(intake -> intake.outputs().take());
        Map<Integer, Object> sources = new HashMap<>();
        for (int at = 0; at < listed.length; at += 3) {
            Object source = intakes.get((int) listed[at + 1]).outputs().source(listed[at + 2]);
            if (source != null) {
                sources.put((int) listed[at], source);
            }
        }
        return sources;
    }

    /** Whether the last job had no fresh outputs from some producer. */
    boolean wasStale() {
        return stale;
    }

    private static Staleness.@Nullable Reason staleness(Intake<?, ?> intake, long age) {
        if (intake.outputs().job() == Feeds.NO_JOB) {
            return Staleness.Reason.NO_OUTPUT;
        } else if (intake.outputs().isWithdrawn()) {
            return Staleness.Reason.RESET;
        }
        return age > intake.maxAgeNanos() ? Staleness.Reason.TOO_OLD : null;
    }

    private boolean copy(Intake<?, L> intake) {
        try {
            intake.copyTo(consumer);
            return true;
        } catch (Throwable e) {
            incident.name(intake.producer());
            incident.exception = e;
            return false;
        }
    }
}
