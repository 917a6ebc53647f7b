package dev.reprise.micrometer;

import dev.reprise.Health;
import dev.reprise.micrometer.Readings.Reading;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.FunctionTimer;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.TimeGauge;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** One agent's meters in one registry. */
final class Meters {
    private final MeterRegistry registry;
    private final Tags common;
    private final Readings readings;
    private final List<Meter> meters = new ArrayList<>();

    /** The registry's meters from before these. It answers a second registration of a name with the first meter. */
    private final Set<Meter> others;

    Meters(MeterRegistry registry, Tags common, Readings readings) {
        this.registry = registry;
        this.common = common;
        this.readings = readings;
        others = Set.copyOf(registry.getMeters());
    }

    void counter(String name, Tags tags, String description, ToDoubleFunction<Reading> figure) {
        keep(FunctionCounter.builder(name, this, read(figure))
                .tags(common.and(tags))
                .description(description)
                .register(registry));
    }

    void gauge(String name, Tags tags, String description, ToDoubleFunction<Reading> figure) {
        keep(Gauge.builder(name, this, read(figure))
                .tags(common.and(tags))
                .description(description)
                .register(registry));
    }

    void timeGauge(String name, Tags tags, String description, ToDoubleFunction<Reading> nanos) {
        keep(TimeGauge.builder(name, this, TimeUnit.NANOSECONDS, read(nanos))
                .tags(common.and(tags))
                .description(description)
                .register(registry));
    }

    void timer(String name, Tags tags, String description, Function<Reading, Health.Latencies> times) {
        ToDoubleFunction<Meters> count =
                read(reading -> (double) times.apply(reading).count());
        ToDoubleFunction<Meters> total =
                read(reading -> (double) times.apply(reading).total().toNanos());
        keep(FunctionTimer.builder(name, this, self -> (long) count.applyAsDouble(self), total, TimeUnit.NANOSECONDS)
                .tags(common.and(tags))
                .description(description)
                .register(registry));
    }

    boolean isIn(MeterRegistry other) {
        return registry.equals(other);
    }

    void remove() {
        meters.forEach(registry::remove);
    }

    /** A meter holds its object weakly and its function strongly. So the function holds this, and the caller need keep nothing. */
    private ToDoubleFunction<Meters> read(ToDoubleFunction<Reading> figure) {
        return unused -> figure.applyAsDouble(readings.forMeter(figure));
    }

    private void keep(Meter meter) {
        if (others.contains(meter)) {
            remove();
            throw new IllegalStateException(
                    "the registry already has " + meter.getId().getName()
                            + " with these tags; close the other agent's AgentMetrics, or give each agent tags of its own");
        }
        meters.add(meter);
    }
}
