package dev.reprise.internal.law;

import dev.reprise.ControlLaw;
import dev.reprise.internal.formatone.Layout;
import dev.reprise.internal.formatone.Snapshot;
import dev.reprise.internal.image.Hashes;
import dev.reprise.internal.recovery.Outcome;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** An instance of a law that is kept for tests: the known answers from commissioning, and a job that a core failed. */
public final class Examiner {
    private static final int ANSWERS_EACH_GUARD = 2;

    /** One step, from a recorded state, and the image that it must leave. The seal covers both images. */
    private record KnownAnswer(Snapshot before, Job job, int step, long[] after, long seal) {}

    private final Mapping mapping;
    private final Replica replica;
    private final List<KnownAnswer> answers = new ArrayList<>();
    private long lastOutcome;

    Examiner(Mapping mapping, ControlLaw law) {
        this.mapping = mapping;
        replica = new Replica(mapping, law, -1);
    }

    /** Whether the present core gets this round's known answers right. Rounds count up for ever. */
    public boolean passes(long round) {
        return firstWrongAnswer(round) < 0;
    }

    /** The first of this round's known answers that the present core gets wrong, or -1. */
    public int firstWrongAnswer(long round) {
        for (int i = 0; i < ANSWERS_EACH_GUARD; i++) {
            int index = (int) ((round * ANSWERS_EACH_GUARD + i) % answers.size());
            KnownAnswer answer = answers.get(index);
            // An answer that has been damaged in memory would condemn every core, so it no longer counts.
            if (!holds(answer) && seal(answer.before(), answer.after()) == answer.seal()) {
                return index;
            }
        }
        return -1;
    }

    /** What the present core makes of one known answer, as {@link #lastResult} gives it. */
    public long resultOf(int answer) {
        holds(answers.get(answer));
        return lastResult();
    }

    /** What came of the last known answer, in one word: its error, or the checksum of its image. */
    public long lastResult() {
        return lastOutcome == Outcome.COMPLETED ? mapping.layout().checksum(replica.image()) : lastOutcome;
    }

    /** Whether the present core takes a job from this state to the image with this checksum. */
    public boolean repeats(Snapshot before, Job job, long checksum) {
        return ReplicaPair.load(replica.graph(), before)
                && replica.run(job) == Outcome.COMPLETED
                && mapping.layout().checksum(replica.image()) == checksum;
    }

    /**
     * Runs a job from another instance's state, keeps one of its steps as a known answer, and returns the image that the
     * job left.
     */
    long[] learn(Snapshot before, Job job, int step) {
        Layout layout = mapping.layout();
        if (!ReplicaPair.load(replica.graph(), before)) {
            throw Refusals.cannotRebuild(layout, layout.difference(before.words(), replica.image()));
        }
        replica.writeInputs(job);
        replica.graph().capture();
        replica.steps(job, 0, step);
        Snapshot start = new Snapshot(layout);
        start.copyFrom(replica.graph().current());
        Job copy = new Job(job.inputs.length);
        copy.copyFrom(job);
        replica.steps(job, step, step + 1);
        long[] after = replica.image().clone();
        answers.add(new KnownAnswer(start, copy, step, after, seal(start, after)));
        replica.steps(job, step + 1, mapping.steps());
        return replica.image();
    }

    /** Runs every known answer, and returns the first signal that is wrong, or -1. */
    int firstWrongSignal() {
        for (int i = answers.size() - 1; i >= 0; i--) {
            if (!holds(answers.get(i))) {
                replica.captureWreckage();
                return Math.max(0, mapping.layout().difference(answers.get(i).after(), replica.image()));
            }
        }
        return -1;
    }

    /** Writes and reads the state of one known answer, without running the law. */
    void warmHandles(int round) {
        ReplicaPair.restore(replica.graph(), answers.get(round % answers.size()).before());
    }

    int answers() {
        return answers.size();
    }

    private boolean holds(KnownAnswer answer) {
        try {
            replica.graph().restore(answer.before());
            lastOutcome = replica.steps(answer.job(), answer.step(), answer.step() + 1);
        } catch (Throwable e) {
            lastOutcome = Outcome.of(Outcome.Kind.DAMAGED, 0, 0);
        }
        return lastOutcome == Outcome.COMPLETED && Arrays.equals(replica.image(), answer.after());
    }

    private long seal(Snapshot before, long[] after) {
        return Hashes.combine(
                mapping.layout().checksum(before.words()), mapping.layout().checksum(after));
    }
}
