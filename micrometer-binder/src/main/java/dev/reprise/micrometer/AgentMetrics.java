package dev.reprise.micrometer;

import static java.util.Objects.requireNonNull;

import dev.reprise.RecoveryAgent;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.ArrayList;
import java.util.List;

/**
 * Shows an agent's {@link RecoveryAgent#health() health} as meters whose names begin with {@code reprise}. They are read on the thread
 * that the registry reads them on, and cost the tasks' threads nothing. Any thread may call any method.
 */
public final class AgentMetrics implements MeterBinder, AutoCloseable {
    private final RecoveryAgent agent;
    private final Tags tags;
    private final List<Meters> bound = new ArrayList<>();

    /** For the only agent in a registry. */
    public AgentMetrics(RecoveryAgent agent) {
        this(agent, Tags.empty());
    }

    /** For one of several agents. Every meter gets these tags, which tell the agents apart. */
    public AgentMetrics(RecoveryAgent agent, Iterable<Tag> tags) {
        this.agent = requireNonNull(agent, "agent");
        this.tags = Tags.of(tags);
    }

    /**
     * Registers the meters.
     *
     * @throws IllegalStateException if the registry has another agent's with the same tags, which would hide these
     */
    @Override
    public void bindTo(MeterRegistry registry) {
        synchronized (bound) {
            if (bound.stream().noneMatch(meters -> meters.isIn(registry))) {
                Meters meters = new Meters(
                        registry,
                        tags,
                        new Readings(agent::health, registry.config().clock()));
                Catalogue.register(meters, agent.health());
                bound.add(meters);
            }
        }
    }

    /** Removes the meters from every registry. The agent goes on. */
    @Override
    public void close() {
        synchronized (bound) {
            bound.forEach(Meters::remove);
            bound.clear();
        }
    }
}
