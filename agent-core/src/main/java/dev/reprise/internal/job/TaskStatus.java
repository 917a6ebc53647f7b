package dev.reprise.internal.job;

import dev.reprise.ControlLaw;
import dev.reprise.Health;
import dev.reprise.Outputs;
import dev.reprise.Placement;
import dev.reprise.Task;
import dev.reprise.internal.base.concurrent.Gate;
import dev.reprise.internal.base.concurrent.Published;
import dev.reprise.internal.base.concurrent.Thrown;
import dev.reprise.internal.cores.Clock;
import dev.reprise.internal.journal.Feeds;
import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.state.commissioning.CommissionedLaw;
import dev.reprise.internal.state.graph.SharedData;
import dev.reprise.internal.state.replica.Mapping;
import dev.reprise.internal.state.replica.ObjectOutputs;
import dev.reprise.internal.state.replica.ReplicaSet;
import dev.reprise.internal.state.replica.SealedInputs;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The part of a task that other threads see. */
public final class TaskStatus {

    public final Task<?> task;
    public final Deployment deployment;

    /** What a fail-safe threw. */
    public final Thrown failSafeThrew;

    /** The task's thread's own. */
    public final ReplicaSet replicas;

    /** The task's thread's own. The watchdog may read them only for the job in {@link #sensed}, once it has seized that. */
    public final SealedInputs inputs;

    public final Mapping mapping;
    final SharedData shared;
    final Gate gate = new Gate();
    final Published outputs;

    /** What the present job's links found. The watchdog may read it when it may read the inputs. */
    final Feeds feeds;

    /** Whether a link reads the outputs. It is set before any job. */
    boolean linked;

    public final TaskCounts counts = new TaskCounts();

    final AtomicLong watchdogFailSafes = new AtomicLong();
    final AtomicLong sensed = new AtomicLong(Gate.NONE);
    public final TaskCondition condition;
    final HandoverStore store;

    /** The last job of the process before this one, or -1. */
    volatile long inheritedJob = Gate.NONE;

    private final Clock clock;

    TaskStatus(Task<?> task, CommissionedLaw commission, Deployment deployment, Clock clock, HandoverStore store) {
        this.store = store;
        condition = new TaskCondition(task.pauseAfter(), store);
        this.deployment = deployment;
        this.task = task;
        this.clock = clock;
        failSafeThrew = new Thrown("The fail-safe of task " + task.name());
        mapping = commission.mapping();
        shared = commission.shared();
        replicas = new ReplicaSet(mapping, commission.factory(), task, deployment.placement() == Placement.PARALLEL);
        inputs = new SealedInputs(mapping, replicas.repairs);
        feeds = new Feeds(task.links().size());
        ObjectOutputs objects = new ObjectOutputs(mapping.layout());
        objects.firstInvalid(replicas.initial().image);
        OutputRow row = new OutputRow(mapping);
        row.set(-1, 0, replicas.initial().image, objects.image);
        outputs = row.newPublished();
    }

    /** @param same this task, with its type */
    public <L extends ControlLaw> Outputs<L> newOutputs(Task<L> same) {
        return new OutputsCopy<>(same, this, clock, null);
    }

    /** The same, for a consumer. */
    <L extends ControlLaw> OutputsCopy<L> newLink(Task<L> same) {
        linked = true;
        return new OutputsCopy<>(
                same,
                this,
                clock,
                mapping.outputs().hasObjects()
                        ? new OutputIdentities(mapping.layout().room.objects())
                        : null);
    }

    public Health.TaskHealth health(TaskCounts.Protecting protecting) {
        return counts.read(task, condition.isPaused(), protecting);
    }

    /** A record whose plain inputs are those of the present job. */
    JobRecord newRecord() {
        return new JobRecord(inputs.first().inputs, new long[mapping.outputs().words()], feeds);
    }

    /** Calls the fail-safe, with a copy of {@link #outputs} if there is a sound one. */
    void failSafe(CallbackInstance<?> callbacks, @Nullable OutputRow row) {
        store.failedSafe(callbacks.cause(), condition.failuresInARow());
        Throwable thrown = callbacks.failSafe(row, condition.failuresInARow());
        if (thrown != null) {
            failSafeThrew.set(thrown);
        }
    }

    /** Whether a job has sensed in this process. */
    public boolean hasRun() {
        return sensed.get() != Gate.NONE;
    }

    /** The latest job that any process is known to have begun, or -1. */
    public long lastJob() {
        return Math.max(sensed.get(), inheritedJob);
    }
}
