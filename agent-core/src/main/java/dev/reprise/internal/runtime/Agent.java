package dev.reprise.internal.runtime;

import dev.reprise.ControlLaw;
import dev.reprise.Health;
import dev.reprise.Outputs;
import dev.reprise.Placement;
import dev.reprise.Platform;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.Verdict;
import dev.reprise.internal.base.text.Log;
import dev.reprise.internal.job.Deployment;
import dev.reprise.internal.job.Dispatcher;
import dev.reprise.internal.job.StandbyLink;
import dev.reprise.internal.job.TaskCondition;
import dev.reprise.internal.job.TaskCounts;
import dev.reprise.internal.job.TaskProtection;
import dev.reprise.internal.job.TaskStatus;
import dev.reprise.internal.recovery.pool.CorePool;
import dev.reprise.internal.recovery.pool.SharedPool;
import dev.reprise.internal.runtime.monitor.HealthReport;
import dev.reprise.internal.state.replica.Notice;
import java.util.List;
import java.util.OptionalDouble;

/** The one {@link RecoveryAgent}. It passes each call to the part that does the work. */
public final class Agent implements RecoveryAgent {

    private final Platform platform;
    private final Dispatcher dispatcher;
    private final Services services;
    private final SharedPool cores;
    private final StandbyLink standbyLink;

    Agent(Platform platform, Dispatcher dispatcher, Services services, SharedPool cores, StandbyLink standbyLink) {
        this.standbyLink = standbyLink;
        this.cores = cores;

        this.platform = platform;
        this.dispatcher = dispatcher;
        this.services = services;
    }

    /** How many cores are healthy. It allocates nothing. */
    public int healthyCores() {
        return cores.healthyCores();
    }

    /** The work of the tasks' threads. */
    public Dispatcher dispatcher() {
        return dispatcher;
    }

    /** The work beside the task's thread. */
    public Services services() {
        return services;
    }

    @Override
    public Verdict run(Task<?> task) {
        return dispatcher.run(task);
    }

    @Override
    public Verdict run(Task<?> task, long deadlineNanoTime) {
        return dispatcher.run(task, deadlineNanoTime, deadlineNanoTime);
    }

    @Override
    public void begin(Task<?> task, long deadlineNanoTime) {
        dispatcher.begin(task, deadlineNanoTime, deadlineNanoTime);
    }

    @Override
    public Verdict finish(Task<?> task) {
        return dispatcher.finish(task);
    }

    @Override
    public void idle(long untilNanoTime) {
        dispatcher.idle(untilNanoTime, true);
    }

    @Override
    public long nanoTime() {
        return platform.nanoTime();
    }

    @Override
    public void reset(Task<?> task) {
        operate(task, Notice.TASK_RESET);
    }

    @Override
    public void pause(Task<?> task) {
        operate(task, Notice.TASK_PAUSED);
    }

    @Override
    public void resume(Task<?> task) {
        operate(task, Notice.TASK_RESUMED);
    }

    @Override
    public void clearQuarantine(int core) {
        int place = dispatcher.placeOfCore(core);
        synchronized (standbyLink) {
            if (mayOperate("No core is cleared")) {
                dispatcher.clear(place);
            }
        }
    }

    @Override
    public <L extends ControlLaw> Outputs<L> outputs(Task<L> task) {
        return dispatcher.status(task).newOutputs(task);
    }

    @Override
    public Health health() {
        CorePool pool = cores.latest();
        List<TaskProtection> tasks = dispatcher.protections();
        return HealthReport.of(
                tasks.stream()
                        .map(task -> task.status.health(protecting(task, pool)))
                        .toList(),
                pool,
                services.journalLoss(),
                services.threads(),
                (!isClosed() && !services.workers.isWhole())
                        || tasks.stream().anyMatch(TaskProtection::isDegraded)
                        || (services.pair != null && services.pair.standby.isDegraded()),
                services.role(),
                services.pair == null ? 0 : services.pair.standby.takeovers(),
                services.pair == null ? List.of() : services.pair.standby.processes(),
                isClosed());
    }

    @Override
    public boolean isClosed() {
        return services.isClosing();
    }

    @Override
    public void close() {
        services.close();
    }

    private void operate(Task<?> task, Notice change) {
        TaskCondition condition = dispatcher.status(task).condition;
        synchronized (standbyLink) {
            if (mayOperate("No task is paused, resumed or reset") && makes(condition, change)) {
                services.watchdog.note(dispatcher.placeOf(task), change, null);
            }
        }
    }

    /** Returns whether it was a change. A lambda's first call would allocate, and this may be the task's thread. */
    private static boolean makes(TaskCondition condition, Notice change) {
        if (change == Notice.TASK_RESET) {
            condition.reset();
            return true;
        }
        return change == Notice.TASK_PAUSED ? condition.pause() : condition.resume();
    }

    private boolean mayOperate(String refusal) {
        if (!standbyLink.isOwner()) {
            Log.of(RecoveryAgent.class)
                    .warn(
                            "{} by a call in this process, since it is not the active one of its pair; make the call there",
                            refusal);
        }
        return standbyLink.isOwner();
    }

    private TaskCounts.Protecting protecting(TaskProtection task, CorePool pool) {
        Deployment deployment = task.deployment();
        OptionalDouble activation = task.activation();
        int lanes = Math.min(lanesToBeHad(task.status, pool), task.plannedLanes());
        return new TaskCounts.Protecting(
                deployment.placement(),
                lanes,
                activation,
                new Coverage(task.status.task, deployment, lanes, activation, services.pair != null).toString());
    }

    private int lanesToBeHad(TaskStatus status, CorePool pool) {
        return status.deployment.placement() == Placement.PARALLEL
                ? services.workers.lanesFor(status.replicas, status.task.replicas(), pool.forLanes(), pool.home())
                : Integer.bitCount(pool.forLanes());
    }
}
