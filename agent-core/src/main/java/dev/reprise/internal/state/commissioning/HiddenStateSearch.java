package dev.reprise.internal.state.commissioning;

import dev.reprise.internal.state.image.FloatScan;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Kind;
import dev.reprise.internal.state.image.Range;
import dev.reprise.internal.state.replica.Differences;
import dev.reprise.internal.state.replica.JobInputs;
import dev.reprise.internal.state.replica.Mapping;
import dev.reprise.internal.state.replica.Refusals;
import dev.reprise.internal.state.replica.ReplicaSet;
import dev.reprise.internal.state.replica.RunEnd;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Looks for results that rest on what ran before, and not on the state. Random inputs miss these: drive kinematics remember a heading only
 * for use at rest. So a job is run twice from the initial state, each time after another, with inputs at zero and at their ends.
 */
final class HiddenStateSearch {
    private static final int MOST_SINGLE_INPUTS = 8;
    private static final int REPEATS = 4;

    private final Mapping mapping;
    private final ReplicaSet replicas;
    private final List<JobInputs> sound;

    HiddenStateSearch(Mapping mapping, ReplicaSet replicas, List<JobInputs> sound) {
        this.mapping = mapping;
        this.replicas = replicas;
        this.sound = sound;
    }

    /** @param edges whether inputs that no sample had may be tried */
    void run(boolean edges, Runnable beat) {
        List<JobInputs> probes = new ArrayList<>();
        IntStream.range(0, REPEATS).forEach(i -> probes.add(copy(i * sound.size() / REPEATS)));
        if (edges) {
            probes.add(atZero(input -> true));
            probes.add(with(input -> true, Range::least));
            probes.add(with(input -> true, Range::greatest));
            int inputs =
                    mapping.inputs().words() + mapping.inputs().objectFields().size();
            IntStream.range(0, inputs > 1 ? Math.min(inputs, MOST_SINGLE_INPUTS) : 0)
                    .forEach(one -> probes.add(atZero(input -> input == inputs - 1 - one)));
        }
        Image first = mapping.newReservedImage();
        for (int i = 0; i < probes.size(); i++) {
            beat.run();
            long outcome = runAfter(copy(2 * i + 1), probes.get(i));
            first.copyFrom(replicas.replica(0).image());
            if (runAfter(copy(sound.size() - 1 - i % sound.size()), probes.get(i)) != outcome) {
                throw Refusals.varies("", Refusals.Check.REPEAT);
            } else if (outcome == RunEnd.COMPLETED
                    && !first.sameAs(replicas.replica(0).image())) {
                throw Refusals.varies(
                        new Differences(mapping).path(first, replicas.replica(0).image()), Refusals.Check.REPEAT);
            }
        }
    }

    /** Whether any of these changes, to something that the instances share, gives a job another result. One that makes it fail shows nothing. */
    boolean isSwayedBy(List<Supplier<Runnable>> changes, Runnable beat) {
        Image first = mapping.newReservedImage();
        for (int i = 0; i < REPEATS && !changes.isEmpty(); i += 2) {
            JobInputs probe = copy(i * sound.size() / REPEATS);
            if (runAfter(copy(i + 1), probe) != RunEnd.COMPLETED) {
                continue;
            }
            first.copyFrom(replicas.replica(0).image());
            for (Supplier<Runnable> change : changes) {
                beat.run();
                replicas.reset();
                replicas.run(0, copy(i + 1));
                Runnable undo = change.get();
                try {
                    if (runAnew(probe) == RunEnd.COMPLETED
                            && !first.sameAs(replicas.replica(0).image())) {
                        return true;
                    }
                } finally {
                    undo.run();
                }
            }
        }
        return false;
    }

    private long runAfter(JobInputs earlier, JobInputs probe) {
        replicas.reset();
        replicas.run(0, earlier);
        return runAnew(probe);
    }

    private long runAnew(JobInputs probe) {
        replicas.reset();
        long end = replicas.run(0, probe);
        if (end == RunEnd.COMPLETED) {
            replicas.makeWhole(0);
        }
        return end;
    }

    /** The same inputs in new objects, since the job does not follow the one that it did. */
    private JobInputs copy(int index) {
        JobInputs job = mapping.newJob();
        job.copyFrom(sound.get(index % sound.size()));
        Arrays.fill(job.origins, -1);
        return job;
    }

    private JobInputs atZero(IntPredicate chosen) {
        JobInputs job = with(chosen, range -> Math.max(range.least(), Math.min(range.greatest(), 0)));
        if (job.objects != null) {
            List<Range> ranges = mapping.inputs().objectRanges();
            new FloatScan(16).firstRefused(job.objects, (field, kind, words, word) -> {
                words[word] = chosen.test(job.inputs.length + field)
                                && ranges.get(field).has(0)
                        ? 0
                        : words[word];
                return true;
            });
        }
        return job;
    }

    /** An input without such a bound keeps its value. */
    private JobInputs with(IntPredicate chosen, ToDoubleFunction<Range> value) {
        JobInputs job = copy(0);
        for (int i = 0; i < job.inputs.length; i++) {
            Kind kind = mapping.inputs().signals().get(i).kind();
            Range range = mapping.inputs().ranges().get(i);
            double wanted = value.applyAsDouble(range);
            if (chosen.test(i) && Math.abs(wanted) < Double.MAX_VALUE && range.has(kind.number(kind.word(wanted)))) {
                job.inputs[i] = kind.word(wanted);
            }
        }
        return job;
    }
}
