package dev.reprise;

import java.time.Duration;
import java.util.function.BiConsumer;

/**
 * Feeds a task from the verified outputs of another, as {@link Task.Builder#inputFrom} describes. Immutable, so any thread may use it.
 *
 * @param <P> the producer's law
 * @param <L> the consumer's law
 */
public final class Link<P extends ControlLaw, L extends ControlLaw> {
    private final Task<P> producer;
    private final Duration maxAge;
    private final BiConsumer<P, L> copy;

    Link(Task<P> producer, Duration maxAge, BiConsumer<P, L> copy) {
        this.producer = producer;
        this.maxAge = maxAge;
        this.copy = copy;
    }

    /** The producer as it was given. An agent takes its own task of that name, whose settings may differ. */
    public Task<P> producer() {
        return producer;
    }

    /** The longest time from the start of the producer's job to the start of a job that takes its outputs. */
    public Duration maxAge() {
        return maxAge;
    }

    /** What writes the consumer's inputs from the producer's outputs. */
    public BiConsumer<P, L> copy() {
        return copy;
    }

    Link<P, L> withMaxAge(Duration age) {
        return new Link<>(producer, age, copy);
    }

    @Override
    public String toString() {
        return "input from " + producer;
    }
}
