package dev.reprise.micrometer;

import dev.reprise.Failure;
import dev.reprise.Health;
import dev.reprise.Health.TaskHealth;
import dev.reprise.Health.ThreadHealth;
import dev.reprise.internal.base.text.Names;
import dev.reprise.micrometer.Readings.Reading;
import io.micrometer.core.instrument.Tags;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;

/** The name and meaning of every meter. Dashboards and alerts are written against these, so none may change. */
final class Catalogue {
    private static final double[] PERCENTS = {50, 90, 99, 99.9};
    private static final String[] FRACTIONS = {"0.5", "0.9", "0.99", "0.999"};

    private final Meters meters;

    private Catalogue(Meters meters) {
        this.meters = meters;
    }

    /** Every cause, state and role has its meter from the start, so that an alert sees the step from 0 to 1. */
    static void register(Meters meters, Health first) {
        Catalogue catalogue = new Catalogue(meters);
        catalogue.agent();
        for (TaskHealth task : first.tasks()) {
            catalogue.counts(task.name());
            catalogue.condition(task.name());
            catalogue.latencies(task.name());
        }
        first.cores().forEach(core -> catalogue.core(core.core()));
        first.threads().forEach(thread -> catalogue.thread(thread.name()));
    }

    private void agent() {
        meters.gauge(
                "reprise.degraded",
                Tags.empty(),
                "1 while there is less protection than was asked for",
                reading -> flag(reading.health().degraded()));
        meters.counter("reprise.journal.lost", Tags.empty(), "Records that the journal has lost", reading ->
                (double) reading.health().journalLoss());
        meters.counter(
                "reprise.takeovers", Tags.empty(), "Takeovers in the standby directory, by any process", reading ->
                        (double) reading.health().takeovers());
        for (Health.Role role : Health.Role.values()) {
            meters.gauge(
                    "reprise.role",
                    Tags.of("role", Names.of(role)),
                    "1 for this process's part in a standby pair",
                    reading -> flag(reading.health().role() == role));
        }
    }

    private void counts(String task) {
        count(task, "reprise.delivered", "Jobs delivered with no error seen", TaskHealth::delivered);
        count(task, "reprise.recovered", "Jobs delivered after recovery", TaskHealth::recovered);
        count(task, "reprise.late", "Jobs whose verdict came after the deadline", TaskHealth::late);
        count(task, "reprise.skipped", "Releases that the executive skipped", TaskHealth::skipped);
        count(task, "reprise.overruns", "Jobs that the executive saw end after the deadline", TaskHealth::overruns);
        count(task, "reprise.fallbacks", "Parallel jobs that stopped waiting for a worker", TaskHealth::fallbacks);
        count(task, "reprise.bad.runs", "Parallel runs that were outvoted or abandoned", TaskHealth::badRuns);
        for (Failure.Cause cause : Failure.Cause.values()) {
            meters.counter(
                    "reprise.fail.safes",
                    Tags.of("task", task, "cause", Names.of(cause)),
                    "Calls of the fail-safe",
                    ofTask(task, health -> health.failSafesByCause().getOrDefault(cause, 0L)));
        }
    }

    private void count(String task, String name, String description, ToLongFunction<TaskHealth> figure) {
        meters.counter(name, Tags.of("task", task), description, ofTask(task, figure));
    }

    private void condition(String task) {
        Tags tags = Tags.of("task", task);
        meters.gauge(
                "reprise.lanes",
                tags,
                "Cores on which the replicas can now run apart",
                ofTask(task, TaskHealth::lanes));
        meters.gauge(
                "reprise.lanes.wanted",
                tags,
                "Cores that the task's settings ask for",
                ofTask(task, TaskHealth::lanesWanted));
        meters.gauge(
                "reprise.paused", tags, "1 while the task is paused", ofTask(task, health -> flag(health.paused())));
    }

    private void latencies(String task) {
        Tags tags = Tags.of("task", task);
        meters.timer(
                "reprise.latency",
                tags,
                "Time from a job's start to its verdict",
                reading -> reading.health().task(task).latencies());
        meters.timeGauge(
                "reprise.latency.worst",
                tags,
                "The longest latency since the agent started",
                ofTask(task, health -> health.worstLatency().toNanos()));
        for (int i = 0; i < PERCENTS.length; i++) {
            double percent = PERCENTS[i];
            // The suffix and the tag are those of Micrometer's own percentiles.
            meters.timeGauge(
                    "reprise.latency.percentile",
                    tags.and("phi", FRACTIONS[i]),
                    "The latency within which this fraction of the recent jobs ended",
                    reading -> {
                        Health.Latencies recent = reading.recentLatencies(task);
                        return recent.count() == 0
                                ? Double.NaN
                                : (double) recent.percentile(percent).toNanos();
                    });
        }
    }

    private void core(int core) {
        Tags tags = Tags.of("core", String.valueOf(core));
        meters.counter("reprise.core.faults", tags, "Faults that have been classified on the core", reading ->
                (double) reading.health().core(core).faultsLearned());
        for (Health.CoreState state : Health.CoreState.values()) {
            meters.gauge(
                    "reprise.core.state",
                    tags.and("state", Names.of(state)),
                    "1 for the state that the core is in",
                    reading -> flag(reading.health().core(core).state() == state));
        }
    }

    private void thread(String name) {
        Tags tags = Tags.of("thread", name);
        meters.gauge(
                "reprise.thread.alive",
                tags,
                "1 while the agent's thread is running",
                ofThread(name, thread -> flag(thread.alive()), 0));
        meters.timeGauge(
                "reprise.thread.silence",
                tags,
                "Time since the thread last got through its work",
                ofThread(name, thread -> thread.silence().toNanos(), Double.NaN));
        meters.counter(
                "reprise.thread.errors",
                tags,
                "Times that the thread's work has thrown",
                ofThread(name, ThreadHealth::errors, 0));
    }

    private static ToDoubleFunction<Reading> ofTask(String name, ToLongFunction<TaskHealth> figure) {
        return reading -> (double) figure.applyAsLong(reading.health().task(name));
    }

    /** @param lost the value while a lost worker has no successor */
    private static ToDoubleFunction<Reading> ofThread(String name, ToLongFunction<ThreadHealth> figure, double lost) {
        return reading -> reading.health().threads().stream()
                .filter(thread -> thread.name().equals(name))
                .mapToDouble(thread -> (double) figure.applyAsLong(thread))
                .findFirst()
                .orElse(lost);
    }

    private static int flag(boolean set) {
        return set ? 1 : 0;
    }
}
