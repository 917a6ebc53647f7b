package dev.reprise.micrometer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.reprise.ControlLaw;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Platform;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.Tick;
import io.micrometer.core.instrument.MockClock;
import io.micrometer.core.instrument.Tags;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reads the text that Prometheus would fetch. */
class AgentMetricsTest {
    private final MockClock clock = new MockClock();
    private final PrometheusMeterRegistry registry =
            new PrometheusMeterRegistry(PrometheusConfig.DEFAULT, new PrometheusRegistry(), clock);
    private final AtomicLong now = new AtomicLong();
    private long senseNanos;
    private double reading;
    private final Task<Gain> task = named("arm");
    private final RecoveryAgent agent = builder(task).start();

    static final class Gain implements ControlLaw {
        @Input(min = 0, max = 1)
        double in;

        @Output
        double out;

        @Override
        public void step(Tick tick) {
            out = 2 * in;
        }
    }

    @AfterEach
    void close() {
        agent.close();
    }

    @Test
    void aScrapeShowsTheVerdictsByCauseAndTheNextShowsWhatHasHappenedSince() {
        new AgentMetrics(agent).bindTo(registry);
        run(3, 1_000);
        assertThat(scrape())
                .containsEntry("reprise_delivered_total{task=\"arm\"}", 3.0)
                .containsEntry("reprise_fail_safes_total{cause=\"sensor\",task=\"arm\"}", 0.0);
        reading = 7;
        run(2, 20_000_000);
        agent.pause(task);
        // Nothing but the registry holds the binder.
        System.gc();
        assertThat(scrape())
                .containsEntry("reprise_fail_safes_total{cause=\"sensor\",task=\"arm\"}", 2.0)
                .containsEntry("reprise_fail_safes_total{cause=\"hang\",task=\"arm\"}", 0.0)
                .containsEntry("reprise_late_total{task=\"arm\"}", 2.0)
                .containsEntry("reprise_paused{task=\"arm\"}", 1.0)
                .containsEntry("reprise_lanes{task=\"arm\"}", 1.0)
                .containsEntry("reprise_core_state{core=\"0\",state=\"healthy\"}", 1.0)
                .containsEntry("reprise_core_state{core=\"0\",state=\"quarantined\"}", 0.0)
                .containsEntry("reprise_degraded", 0.0);
    }

    @Test
    void percentilesAreInSecondsAndForgetOldJobsButTheWorstAndTheTotalDoNot() {
        String median = "reprise_latency_percentile_seconds{phi=\"0.5\",task=\"arm\"}";
        String tail = "reprise_latency_percentile_seconds{phi=\"0.999\",task=\"arm\"}";
        new AgentMetrics(agent).bindTo(registry);
        run(99, 100_000);
        run(1, 5_000_000);
        assertThat(scrape().get(median)).isBetween(100e-6, 107e-6);
        clock.addSeconds(61);
        assertThat(scrape().get(tail)).isBetween(5e-3, 5.1e-3);
        run(10, 200_000);
        clock.addSeconds(61);
        assertThat(scrape().get(tail)).isBetween(200e-6, 214e-6);
        clock.addSeconds(61);
        Map<String, Double> idle = scrape();
        assertThat(idle.get(median)).isNaN();
        assertThat(idle.get("reprise_latency_worst_seconds{task=\"arm\"}")).isBetween(5e-3, 5.1e-3);
        assertThat(idle.get("reprise_latency_seconds_sum{task=\"arm\"}")).isBetween(16.9e-3, 17.1e-3);
        assertThat(idle).containsEntry("reprise_latency_seconds_count{task=\"arm\"}", 110.0);
    }

    @Test
    void theThreadsOfAClosedAgentAreSeenToHaveEnded() {
        String alive = "reprise_thread_alive{thread=\"reprise-watchdog\"}";
        new AgentMetrics(agent).bindTo(registry);
        assertThat(scrape()).containsEntry(alive, 1.0);
        agent.close();
        assertThat(scrape()).containsEntry(alive, 0.0);
    }

    @Test
    void aProcessWithNoStandbyIsAlone(@TempDir Path pair) {
        try (RecoveryAgent lone = builder(named("arm"))
                .platform(Platform.unpinned())
                .standby(pair)
                .start()) {
            new AgentMetrics(lone).bindTo(registry);
            assertThat(scrape())
                    .containsEntry("reprise_role{role=\"alone\"}", 1.0)
                    .containsEntry("reprise_role{role=\"active\"}", 0.0)
                    .containsEntry("reprise_thread_alive{thread=\"reprise-standby\"}", 1.0);
        }
    }

    @Test
    void twoAgentsNeedTagsOfTheirOwnAndClosingRemovesOnlyOnesMeters() {
        try (RecoveryAgent other = builder(named("grip \"2\"")).start()) {
            AgentMetrics left = new AgentMetrics(agent, Tags.of("agent", "left"));
            left.bindTo(registry);
            left.bindTo(registry);
            assertThatIllegalStateException()
                    .isThrownBy(() -> new AgentMetrics(other, Tags.of("agent", "left")).bindTo(registry));
            new AgentMetrics(other, Tags.of("agent", "right")).bindTo(registry);
            assertThat(scrape()).containsKey("reprise_degraded{agent=\"left\"}");
            left.close();
            assertThat(scrape().keySet())
                    .contains("reprise_delivered_total{agent=\"right\",task=\"grip \\\"2\\\"\"}")
                    .noneMatch(series -> series.contains("left"));
        }
    }

    @Test
    void theManualNamesEverySeriesAndNoOther() throws IOException {
        PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        new AgentMetrics(agent).bindTo(registry);
        String page = registry.scrape();
        assertThat(namesIn(page.replaceAll("#.*", "")))
                .isNotEmpty()
                .isEqualTo(
                        namesIn(Files.readString(Path.of(System.getProperty("reprise.root"), "docs/monitoring.md"))));
    }

    private static Set<String> namesIn(String text) {
        return Pattern.compile("reprise_\\w+")
                .matcher(text)
                .results()
                .map(name -> name.group())
                .collect(Collectors.toSet());
    }

    private Map<String, Double> scrape() {
        return registry.scrape()
                .lines()
                .filter(line -> !line.startsWith("#"))
                .collect(Collectors.toMap(
                        line -> line.substring(0, line.lastIndexOf(' ')),
                        line -> Double.valueOf(line.substring(line.lastIndexOf(' ')))));
    }

    private void run(int jobs, long nanosEach) {
        senseNanos = nanosEach;
        for (int job = 0; job < jobs; job++) {
            agent.run(task);
        }
    }

    private Task<Gain> named(String name) {
        return Task.of(name, Gain::new)
                .period(Duration.ofMillis(10))
                .hangTimeout(Duration.ofMinutes(1))
                .sense(law -> {
                    law.in = reading;
                    now.addAndGet(senseNanos);
                })
                .build();
    }

    /** One core, on which nothing but {@code sense} takes time to speak of. */
    private RecoveryAgent.Builder builder(Task<?> only) {
        return RecoveryAgent.builder().task(only).testPeriod(Duration.ofDays(1)).platform(new Platform() {
            @Override
            public int[] cores() {
                return new int[] {0};
            }

            @Override
            public boolean moveTo(int core) {
                return true;
            }

            @Override
            public long nanoTime() {
                return now.incrementAndGet();
            }

            @Override
            public void pauseUntil(long nanoTime) {
                now.accumulateAndGet(nanoTime, Math::max);
            }
        });
    }
}
