package dev.reprise.internal.state.replica;

import static java.util.Objects.requireNonNull;

import dev.reprise.ControlLaw;
import dev.reprise.internal.base.concurrent.RunningJob;
import dev.reprise.internal.state.graph.ChangeTracker;
import dev.reprise.internal.state.graph.Graph;
import dev.reprise.internal.state.graph.Layout;
import dev.reprise.internal.state.graph.Mirror;
import dev.reprise.internal.state.graph.Snapshot;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.store.StateStore;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One instance of a law, which runs jobs and keeps its own checkpoints. */
public final class Replica {
    private final Mapping mapping;
    private final ControlLaw law;
    private final Graph graph;
    private final InputWriter inputs;
    private final int checkpointInterval;
    /** The state before the latest step, then two checkpoints that take turns; and the step that each precedes. */
    private final Snapshot[] saved;

    private final int[] savedStep;
    /** Null unless it has a store, against which its runs need leave only their changes. */
    final @Nullable ChangeTracker tracker;

    /** Whether the last result is a whole image. */
    private boolean whole = true;

    private boolean checksTables = true;

    private @Nullable Throwable thrown;

    /**
     * One whose every run leaves a whole image.
     *
     * @param checkpointInterval the steps between checkpoints, 0 for none, or -1 if not even a step is ever retried
     */
    public Replica(Mapping mapping, ControlLaw law, int checkpointInterval) {
        this(mapping, law, checkpointInterval, null);
    }

    Replica(Mapping mapping, ControlLaw law, int checkpointInterval, @Nullable StateStore store) {
        this.mapping = mapping;
        this.law = law;
        this.checkpointInterval = checkpointInterval;
        Layout layout = mapping.layout();
        List<@Nullable Object> held = layout.inputs.hasObjects() ? Mirror.firstInputs(layout, law) : null;
        graph = layout.stateOf(law, held);
        graph.loading();
        tracker = store == null ? null : new ChangeTracker(layout, graph, store);
        inputs = new InputWriter(
                layout,
                law,
                held == null ? null : Mirror.ofInputs(layout, graph, held),
                tracker == null ? graph::isHeldElsewhere : tracker::isHeldElsewhere);
        int count = checkpointInterval > 0 ? 3 : checkpointInterval + 1;
        saved = new Snapshot[mapping.steps() > 1 ? count : 0];
        Arrays.setAll(saved, i -> graph.newSnapshot());
        savedStep = new int[saved.length];
    }

    /** The instance itself, for a harness to damage. */
    public ControlLaw law() {
        return law;
    }

    /** Takes every table for unchanged, as the agents that wrote journals of format 2 did until they said otherwise. */
    public void trustTables() {
        checksTables = false;
    }

    public Graph graph() {
        return graph;
    }

    /** What the last completed run left, sealed as it was captured. */
    public Image image() {
        return whole ? graph.image() : requireNonNull(tracker).changes();
    }

    /** The objects that {@link ObjectOutputs#keep} asks for, after a completed run. */
    public Snapshot objects() {
        return whole || !mapping.outputs().hasObjects()
                ? graph.current()
                : requireNonNull(tracker).outputs();
    }

    /** What the last completed run left, as a whole image, which is sealed if it is the result. It leaves the result as it is. */
    public Image wholeImage() {
        if (!whole) {
            graph.captureAgain();
        }
        return graph.image();
    }

    boolean isWhole() {
        return whole;
    }

    /** Makes the result of a completed run a whole image, which rests on the law's objects alone. False if they cannot be read. */
    boolean makeWhole() {
        try {
            if (!whole && graph.captureAgain()) {
                whole = true;
                graph.image().applySeal();
            }
            return whole;
        } catch (Throwable e) {
            return false;
        }
    }

    /** What the last signalled error threw. */
    public @Nullable Throwable thrown() {
        return thrown;
    }

    /** Runs a whole job from the present state, and returns an {@link RunEnd}. */
    public long run(JobInputs job) {
        return run(job, 0, mapping.steps());
    }

    /** The same for some of its steps. The first takes the inputs. */
    long run(JobInputs job, int first, int end) {
        // Without this, C2 may see that two runs have equal inputs, compute one, and compare it with itself.
        VarHandle.acquireFence();
        try {
            if (first == 0) {
                writeInputs(job);
            }
        } catch (Throwable e) {
            return signalled(0, e);
        }
        return sealed(steps(job, first, end));
    }

    public void writeInputs(JobInputs job) {
        inputs.write(job);
    }

    /** The step at which a run that failed at {@code failedStep} can be taken up, or 0. */
    public int resumeStep(int failedStep, Origin origin) {
        int step = failedStep;
        if (origin != Origin.FAILED_STEP) {
            int back = origin == Origin.EARLIER_CHECKPOINT ? 1 : 0;
            step = checkpointInterval > 0 ? (failedStep / checkpointInterval - back) * checkpointInterval : 0;
        }
        return step > 0 && slotOf(step) >= 0 ? step : 0;
    }

    /** Runs the rest of the job from a positive step that {@link #resumeStep} gave. */
    public long resume(JobInputs job, int step) {
        Snapshot checkpoint = saved[slotOf(step)];
        try {
            graph.loading().restore(checkpoint, false);
            if (!graph.loading().holds(checkpoint.image)) {
                return RunEnd.of(RunEnd.Kind.UNLOADED, 0, 0);
            }
        } catch (Throwable e) {
            return signalled(step, e);
        }
        return sealed(steps(job, step, mapping.steps()));
    }

    /** Runs the steps from {@code first} up to {@code end}, and captures the result. */
    public long steps(JobInputs job, int first, int end) {
        int step = first;
        RunningJob tick = mapping.clock().begin(job);
        try {
            for (; step < end; step++) {
                job.step = step;
                tick.step = step;
                law.step(job);
                if (!law.accept(job)) {
                    return RunEnd.of(RunEnd.Kind.REJECTED, step, 0);
                }
                boolean last = step == end - 1;
                if (checksTables && graph.tables().size() > 0 && (last || saved.length > 0)) {
                    graph.tables().thawWritten(tracker == null ? graph.image().constants() : tracker.constants());
                }
                if (last ? !capture() : saved.length > 0 && !graph.capture()) {
                    return RunEnd.of(RunEnd.Kind.UNMAPPED, step, graph.troubleCode());
                }
                if (!last && saved.length > 0) {
                    save(step + 1);
                }
            }
            return RunEnd.COMPLETED;
        } catch (Throwable e) {
            return signalled(step, e);
        } finally {
            mapping.clock().end(tick);
        }
    }

    /** Captures whatever a failed run left, for the journal. */
    public boolean captureWreckage() {
        try {
            whole = true;
            return graph.capture();
        } catch (Throwable e) {
            return false;
        }
    }

    /** Captures and seals the state as it is, with no run. False if it cannot be read. */
    boolean captureAndSeal() {
        return captureWreckage() && sealed(RunEnd.COMPLETED) == RunEnd.COMPLETED;
    }

    /** Reads a damaged image again from the law's own objects. False unless that gives the words that were sealed. */
    boolean recapture() {
        try {
            return (whole ? graph.captureAgain() : requireNonNull(tracker).captureAgain()) && image().isSound();
        } catch (Throwable e) {
            return false;
        }
    }

    private boolean capture() {
        whole = tracker == null || !tracker.capture();
        return !whole || graph.capture();
    }

    private long sealed(long end) {
        if (end == RunEnd.COMPLETED) {
            image().applySeal();
        }
        return end;
    }

    private long signalled(int step, Throwable exception) {
        thrown = exception;
        return RunEnd.of(
                RunEnd.isJvmError(exception) ? RunEnd.Kind.JVM_ERROR : RunEnd.Kind.SIGNALLED,
                step,
                exception.getClass().getName().hashCode());
    }

    private void save(int nextStep) {
        saved[0].copyFrom(graph.current());
        savedStep[0] = nextStep;
        if (checkpointInterval > 0 && nextStep % checkpointInterval == 0) {
            int slot = 1 + (nextStep / checkpointInterval & 1);
            saved[slot].copyFrom(graph.current());
            savedStep[slot] = nextStep;
        }
    }

    private int slotOf(int step) {
        for (int slot = saved.length - 1; slot >= 0; slot--) {
            if (savedStep[slot] == step) {
                return slot;
            }
        }
        return -1;
    }
}
