package dev.reprise.internal.runtime.settings;

import dev.reprise.Guard;
import dev.reprise.Placement;
import dev.reprise.Protection;
import dev.reprise.Task;
import dev.reprise.internal.base.text.Setting;
import java.util.function.BiConsumer;

/** Each setting of a task as a file or a flag writes it. Its name is its key, and the builder's method checks its value. */
public enum TaskKey {
    PERIOD((task, value) -> task.period(value.period())),
    DEADLINE((task, value) -> task.deadline(value.duration())),
    HANG_TIMEOUT((task, value) -> task.hangTimeout(value.duration())),
    MAX_ELAPSED((task, value) -> task.maxElapsed(value.duration())),
    MAX_JITTER((task, value) -> task.maxJitter(value.duration())),
    CRITICALITY((task, value) -> task.criticality(value.count())),
    PRIORITY((task, value) -> task.priority(value.count())),
    PROTECTION((task, value) -> task.protection(value.choice(Protection.class))),
    PLACEMENT((task, value) -> task.placement(value.choice(Placement.class))),
    REPLICAS((task, value) -> task.replicas(value.count())),
    SAME_CORE_FALLBACK((task, value) -> task.sameCoreFallback(value.flag())),
    GUARD((task, value) -> task.guard(value.choice(Guard.class))),
    GUARD_ACTIVATION((task, value) -> task.guardActivation(value.number())),
    RETRY((task, value) -> task.retry(value.as(Retries::parse))),
    CHECKPOINT_INTERVAL((task, value) -> task.checkpointInterval(value.count())),
    ROLLBACKS_TO_LAST((task, value) -> task.rollbacksToLast(value.count())),
    ROLLBACKS_TO_EARLIER((task, value) -> task.rollbacksToEarlier(value.count())),
    RESET_AFTER((task, value) -> task.resetAfter(value.count())),
    PAUSE_AFTER((task, value) -> task.pauseAfter(value.count())),
    DELIVER_LATE((task, value) -> task.deliverLate(value.flag())),
    STATE_LIMIT((task, value) -> task.stateLimit(value.bytes())),
    CONSTANT((task, value) -> value.list().forEach(path -> task.constant(path.string()))),
    SCRATCH((task, value) -> value.list().forEach(path -> task.scratch(path.string())));

    @SuppressWarnings("ImmutableEnumChecker") // None has state.
    private final BiConsumer<Task.Builder<?>, Setting> setter;

    TaskKey(BiConsumer<Task.Builder<?>, Setting> setter) {
        this.setter = setter;
    }

    public void apply(Task.Builder<?> task, Setting value) {
        setter.accept(task, value);
    }
}
