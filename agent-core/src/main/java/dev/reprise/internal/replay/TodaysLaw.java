package dev.reprise.internal.replay;

import dev.reprise.ControlLaw;
import dev.reprise.Task;
import dev.reprise.internal.image.Signal;
import dev.reprise.internal.journal.TaskHeader;
import dev.reprise.internal.law.Exploration;
import dev.reprise.internal.law.Job;
import dev.reprise.internal.law.Mapping;
import dev.reprise.internal.law.Replica;
import dev.reprise.internal.recovery.Outcome;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One instance of today's law, and how its signals line up with those that a journal recorded. */
final class TodaysLaw {

    private final Supplier<? extends ControlLaw> factory;
    private final Exploration explored;
    private Mapping mapping;
    private ControlLaw law;
    private Replica replica;

    TodaysLaw(TaskHeader recorded, Supplier<? extends ControlLaw> factory) {
        this.factory = factory;

        Task<ControlLaw> task = Task.<ControlLaw>of(recorded.name(), factory::get)
                .period(Duration.ofNanos(recorded.periodNanos()))
                .build();
        explored = new Exploration(task, factory, System::nanoTime);
        mapping = explored.mapping();
        law = factory.get();
        replica = new Replica(mapping, law, -1);
    }

    Mapping mapping() {
        return mapping;
    }

    ControlLaw law() {
        return law;
    }

    long[] image() {
        return replica.image();
    }

    /** Starts again from a new instance. */
    void renew() {
        law = factory.get();
        replica = new Replica(mapping, law, -1);
        capture();
    }

    /** Runs a job. Returns why it failed, or null. */
    @Nullable
    String run(Job job) {
        long outcome = replica.run(job);
        return switch (Outcome.kind(outcome)) {
            case SIGNALLED -> "today's law throws " + replica.thrown();
            case REJECTED -> "today's law fails its acceptance test at step " + Outcome.step(outcome);
            default -> {
                if (!Outcome.completed(outcome)) {
                    capture();
                }
                yield null;
            }
        };
    }

    boolean load(long[] image, List<Object> values) {
        try {
            return replica.graph().load(image, values.toArray());
        } catch (RuntimeException e) {
            return false;
        }
    }

    /** The recorded run may have had samples that reached shapes which random inputs do not. Those are added as met. */
    private void capture() {
        if (!replica.graph().capture()) {
            explored.observe(law);
            mapping = explored.mapping();
            replica = new Replica(mapping, law, -1);
            replica.graph().capture();
        }
    }

    /** For each of some signals, the place of the one with its key among others, or -1. */
    static int[] placesIn(List<Signal> others, List<Signal> signals) {
        Map<Long, Integer> places = new HashMap<>();
        for (int i = 0; i < others.size(); i++) {
            places.put(others.get(i).key(), i);
        }
        return signals.stream()
                .mapToInt(signal -> places.getOrDefault(signal.key(), -1))
                .toArray();
    }
}
