package dev.reprise.internal.state.commissioning;

import dev.reprise.ControlLaw;
import dev.reprise.internal.base.hash.Hashes;
import dev.reprise.internal.state.graph.Graph;
import dev.reprise.internal.state.graph.Snapshot;
import dev.reprise.internal.state.graph.Table;
import dev.reprise.internal.state.graph.Unloadable;
import dev.reprise.internal.state.image.Digest;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Records;
import dev.reprise.internal.state.image.Tail;
import dev.reprise.internal.state.replica.Differences;
import dev.reprise.internal.state.replica.JobInputs;
import dev.reprise.internal.state.replica.Mapping;
import dev.reprise.internal.state.replica.Refusals;
import dev.reprise.internal.state.replica.Replica;
import dev.reprise.internal.state.replica.RunEnd;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An instance of a law that is kept for tests: the known answers from commissioning, and a job that a core failed. */
public final class KnownAnswers {
    private static final int ANSWERS_EACH_GUARD = 2;

    /** One step, from a recorded state, and the image that it must leave. The seal covers both images; the job has its own. */
    private record KnownAnswer(Snapshot before, JobInputs job, int step, Image after, long seal, boolean hashes) {}

    private final Mapping mapping;
    private final Replica replica;
    private final Graph graph;
    /** What the last load left. Its objects were all made for this instance, so the next load may write over them. */
    private final Snapshot loaded;

    /** What the constructor left, to start from if {@link #loaded} has been damaged. */
    private final Snapshot constructed;

    private final Digest digest;
    private final List<KnownAnswer> answers = new ArrayList<>();
    private long lastOutcome;
    private boolean metJvmError;

    KnownAnswers(Mapping mapping, ControlLaw law) {
        this.mapping = mapping;
        replica = new Replica(mapping, law, -1);
        graph = replica.graph();
        graph.capture();
        loaded = graph.snapshot();
        constructed = graph.snapshot();
        digest = new Digest(mapping.layout().room.objects());
    }

    /** Whether the present core gets this round's known answers right. Rounds count up for ever. */
    public boolean passes(long round) {
        return firstWrongAnswer(round) < 0;
    }

    /** The first of this round's known answers that the present core gets wrong, or -1. */
    public int firstWrongAnswer(long round) {
        for (int i = 0; i < ANSWERS_EACH_GUARD; i++) {
            int index = Math.floorMod(round * ANSWERS_EACH_GUARD + i, answers.size());
            if (!isRight(index)) {
                return index;
            }
        }
        return -1;
    }

    /** Whether the present core gets one known answer right. Damaged memory, or a full heap, would condemn every core, so neither counts against it. */
    public boolean isRight(int index) {
        KnownAnswer answer = answers.get(index);
        return holds(answer)
                || noteIfJvmError(RunEnd.kind(lastOutcome) == RunEnd.Kind.JVM_ERROR)
                || seal(answer.before(), answer.after()) != answer.seal()
                || !answer.job().isSound()
                || holdsWhenReadAfresh(answer)
                || (mendsTables() && holds(answer));
    }

    /** Whether an error of the JVM's has kept a test from ending since the last call. */
    public boolean takeJvmError() {
        boolean any = metJvmError;
        metJvmError = false;
        return any;
    }

    private boolean noteIfJvmError(boolean found) {
        metJvmError |= found;
        return found;
    }

    /** What came of the last known answer, in one word: its error, or the seal of its image. */
    public long lastResult() {
        return lastOutcome == RunEnd.COMPLETED ? replica.image().seal() : lastOutcome;
    }

    /** Whether the present core takes a job from this state to the image with this seal. */
    public boolean repeats(Image before, JobInputs job, long seal) {
        try {
            mendsTables();
            // A state whose order cannot be put back is no test.
            if (!loadsDespiteDamage(before)) {
                return differsOnlyInOrder(before);
            }
            long end = replica.run(job);
            return end == RunEnd.COMPLETED
                    ? replica.image().sealed == seal
                    : noteIfJvmError(RunEnd.kind(end) == RunEnd.Kind.JVM_ERROR);
        } catch (Throwable e) {
            return noteIfJvmError(RunEnd.isJvmError(e));
        }
    }

    /**
     * Runs a job from another instance's state, keeps one of its steps as a known answer, and returns the image that the job left. Null if
     * the state has an order that cannot be put back.
     */
    @Nullable
    Image learn(Image before, JobInputs job, int step) {
        try {
            if (!load(before) && !differsOnlyInOrder(before)) {
                throw Refusals.cannotRebuild(
                        "`" + new Differences(mapping).path(before, replica.image()) + "` is not as it was");
            }
        } catch (Unloadable e) {
            throw Refusals.cannotRebuild(String.valueOf(e.getMessage()));
        }
        boolean exact = replica.image().sameAs(before);
        replica.writeInputs(job);
        graph.capture();
        replica.steps(job, 0, step);
        Snapshot start = graph.snapshot();
        // So that the answer is the one for a hash table that has been filled anew.
        graph.loading().restore(start, true);
        replica.steps(job, step, step + 1);
        JobInputs copy = mapping.newJob();
        copy.copyFrom(job);
        copy.applySeal();
        answers.add(new KnownAnswer(
                start, copy, step, replica.image().copy(), seal(start, replica.image()), hasHashTable(start)));
        replica.steps(job, step + 1, mapping.steps());
        return exact && !hasHashTable(start) ? replica.image() : again(before, job, exact);
    }

    /** Runs every known answer, and returns the path of the first signal that is wrong, or null. */
    @Nullable
    String firstWrongSignal() {
        for (int i = answers.size() - 1; i >= 0; i--) {
            if (!holds(answers.get(i))) {
                return replica.captureWreckage()
                        ? new Differences(mapping)
                                .path(answers.get(i).after(), replica.image())
                                .toString()
                        : "";
            }
        }
        return null;
    }

    /** Writes and reads the state of one known answer, without running the law. */
    void warmHandles(int round) {
        graph.loading().restore(answers.get(round % answers.size()).before(), false);
        graph.captureAfresh();
    }

    int answers() {
        return answers.size();
    }

    private @Nullable Image again(Image before, JobInputs job, boolean exact) {
        if (!exact || !load(before)) {
            return null;
        }
        replica.run(job);
        return replica.image();
    }

    private static boolean hasHashTable(Snapshot snapshot) {
        Records records = Records.of(snapshot.image);
        return IntStream.range(0, records.count()).anyMatch(record -> Tail.isHashed(records.tail(record)));
    }

    private boolean load(Image image) {
        graph.loading().load(image, loaded, List.of());
        boolean same = graph.loading().holds(image);
        loaded.copyFrom(graph.current());
        return same;
    }

    /** The notes of the last load have no seal, and a flipped bit in them would fail every later one, on any core. */
    private boolean loadsDespiteDamage(Image image) {
        try {
            boolean same = load(image);
            if (same || differsOnlyInOrder(image)) {
                return same;
            }
        } catch (RuntimeException e) {
            // If the core is at fault, the second try throws too.
        }
        loaded.copyFrom(constructed);
        return load(image);
    }

    private boolean differsOnlyInOrder(Image image) {
        return digest.ofAnyOrder(replica.image()) == digest.ofAnyOrder(image);
    }

    private boolean mendsTables() {
        boolean any = false;
        for (int i = 0; i < graph.tables().size(); i++) {
            Table table = graph.tables().get(i);
            any |= !table.isIntact() && graph.tables().repair(table);
        }
        return any;
    }

    /** Filling a hash table anew allocates, and nearly always gives the order that it has. */
    private boolean holds(KnownAnswer answer) {
        return holds(answer, false) || (answer.hashes() && holds(answer, true));
    }

    private boolean holds(KnownAnswer answer, boolean afresh) {
        try {
            graph.loading().restore(answer.before(), afresh);
            lastOutcome = replica.steps(answer.job(), answer.step(), answer.step() + 1);
        } catch (Throwable e) {
            lastOutcome = RunEnd.of(RunEnd.isJvmError(e) ? RunEnd.Kind.JVM_ERROR : RunEnd.Kind.DAMAGED, 0, 0);
        }
        return lastOutcome == RunEnd.COMPLETED && replica.image().sameAs(answer.after());
    }

    /** The fast path keeps words from one capture to the next. The law's objects tell whether one of those was at fault. */
    private boolean holdsWhenReadAfresh(KnownAnswer answer) {
        try {
            boolean completed = lastOutcome == RunEnd.COMPLETED;
            if (graph.captureAfresh() && completed) {
                return replica.image().sameAs(answer.after());
            }
            return false;
        } catch (Throwable e) {
            return noteIfJvmError(RunEnd.isJvmError(e));
        }
    }

    private static long seal(Snapshot before, Image after) {
        return Hashes.combine(before.image.seal(), after.seal());
    }
}
