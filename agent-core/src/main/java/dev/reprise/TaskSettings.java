package dev.reprise;

import dev.reprise.internal.base.concurrent.Unset;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A task's settings, with their defaults. A builder changes its own, and a task keeps a copy that never changes. */
final class TaskSettings<L extends ControlLaw> {
    final Supplier<L> factory;
    String name = "";

    @Nullable
    Duration period;

    @Nullable
    Duration deadline;

    @Nullable
    Duration hangTimeout;

    @Nullable
    Duration maxElapsed;

    @Nullable
    Duration maxJitter;

    int criticality;
    OptionalInt priority = OptionalInt.empty();
    Protection protection = Protection.TEM;
    Placement placement = Placement.AUTO;
    int replicas = 2;
    boolean sameCoreFallback = true;
    Guard guard = Guard.AUTO;
    OptionalDouble guardActivation = OptionalDouble.empty();
    Retry retry = Retry.adaptive();
    int checkpointInterval;
    int rollbacksToLast = 1;
    int rollbacksToEarlier = 1;
    int resetAfter;
    int pauseAfter;
    boolean deliverLate = true;
    long stateLimit = 2 << 20;
    List<String> constants = List.of();
    List<String> scratch = List.of();
    List<Link<?, L>> links = List.of();
    Consumer<L> sense = law -> {};
    Consumer<L> actuate = Unset.actuate();
    OptionalInt frameId = OptionalInt.empty();
    Consumer<ByteBuffer> transmit = frame -> {};
    BiConsumer<L, Failure> failSafe = Unset.failSafe();

    @Nullable
    ObjIntConsumer<L> samples;

    TaskSettings(Supplier<L> factory) {
        this.factory = factory;
    }

    TaskSettings<L> copy() {
        TaskSettings<L> copy = new TaskSettings<>(factory);
        copy.name = name;
        copy.period = period;
        copy.deadline = deadline;
        copy.hangTimeout = hangTimeout;
        copy.maxElapsed = maxElapsed;
        copy.maxJitter = maxJitter;
        copy.criticality = criticality;
        copy.priority = priority;
        copy.protection = protection;
        copy.placement = placement;
        copy.replicas = replicas;
        copy.sameCoreFallback = sameCoreFallback;
        copy.guard = guard;
        copy.guardActivation = guardActivation;
        copy.retry = retry;
        copy.checkpointInterval = checkpointInterval;
        copy.rollbacksToLast = rollbacksToLast;
        copy.rollbacksToEarlier = rollbacksToEarlier;
        copy.resetAfter = resetAfter;
        copy.pauseAfter = pauseAfter;
        copy.deliverLate = deliverLate;
        copy.stateLimit = stateLimit;
        copy.constants = constants;
        copy.scratch = scratch;
        copy.links = links;
        copy.sense = sense;
        copy.actuate = actuate;
        copy.frameId = frameId;
        copy.transmit = transmit;
        copy.failSafe = failSafe;
        copy.samples = samples;
        return copy;
    }
}
