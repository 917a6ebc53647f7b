package dev.reprise.cli.check;

import dev.reprise.ControlLaw;
import dev.reprise.internal.image.CommissioningException;
import dev.reprise.internal.law.StateFacts;
import dev.reprise.internal.text.Durations;
import dev.reprise.internal.units.Unit;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * All that was found out about a law that can be protected.
 *
 * @param state at its largest in {@code jobs} jobs
 * @param flags what the user's own {@code java} command needs
 * @param costs of the modes that this machine has, and in which some job was delivered; {@code shortest} has the same keys
 * @param units those that a screening tests
 */
record Findings(
        StateSummary state,
        long jobs,
        List<SignalField> signals,
        List<String> warnings,
        List<String> flags,
        @Nullable Cost bare,
        Map<Mode, Cost> costs,
        Map<Mode, Duration> shortest,
        List<Unit> units,
        Advice advice) {

    /**
     * @param periodNeeded whether the task's period is the user's, and no default
     * @param budgetNanos the longest to measure. Half goes to the first mode, which warms the agent for the others
     */
    static <L extends ControlLaw> Findings of(Bench<L> bench, boolean periodNeeded, long budgetNanos) {
        StateFacts facts = bench.commission.facts();
        List<SignalField> signals = SignalField.of(bench);
        Cost bare = bench.bare(budgetNanos / 10);
        History<L> history = new History<>(facts.initial());
        List<String> warnings = new ArrayList<>(facts.warnings());
        Map<Mode, Cost> costs = new EnumMap<>(Mode.class);
        for (Mode mode : Mode.values()) {
            Bench<L> fit = mode == Mode.PARALLEL ? inParallel(bench, warnings) : bench;
            Cost cost = null;
            if (mode == Mode.SAME_CORE) {
                cost = bench.cost(mode, budgetNanos / 2, history);
            } else if (fit != null && (!mode.needsTwoCores() || bench.cores() > 1)) {
                cost = fit.cost(mode, budgetNanos / 10, (agent, task, failure) -> {});
            }
            if (cost != null) {
                costs.put(mode, cost);
            }
        }
        Map<Mode, Duration> shortest = shortestPeriods(costs);
        StateSummary state = StateSummary.of(
                history.largest(),
                bench.commission,
                signals.stream().map(SignalField::name).collect(Collectors.toSet()));
        Advice advice = Advice.of(bench.task, bench.rare, periodNeeded, shortest, state.bytes());
        warnings.addAll(history.warnings());
        String period = Durations.exact(bench.task.period());
        String doubt = costs.values().stream().anyMatch(Cost::isErratic)
                ? ". A few jobs were very slow, so if the machine was busy, check again when it is idle"
                : "";
        if (!advice.period().equals(bench.task.period()) && periodNeeded) {
            warnings.add("a period of " + period + " leaves too little room for recovery on this machine" + doubt);
        } else if (advice.mode() == Mode.SAME_CORE) {
            warnings.add("a period of " + period + " leaves no room for a second core or the guard,"
                    + " so a permanent fault can make both replicas agree on a wrong output" + doubt);
        }
        return new Findings(
                state,
                history.jobs(),
                signals,
                warnings,
                facts.flags(),
                bare,
                costs,
                shortest,
                bench.commission.screening().units(),
                advice);
    }

    /** Null, with a warning, if the law cannot run so. */
    private static <L extends ControlLaw> @Nullable Bench<L> inParallel(Bench<L> bench, List<String> warnings) {
        try {
            return bench.inParallel();
        } catch (CommissioningException e) {
            warnings.add("placement parallel would be refused: "
                    + String.valueOf(e.getMessage()).replace("task " + bench.task.name() + ": ", ""));
            return null;
        }
    }

    private static Map<Mode, Duration> shortestPeriods(Map<Mode, Cost> costs) {
        long guardNanos = guardNanos(costs);
        Map<Mode, Duration> shortest = new EnumMap<>(Mode.class);
        costs.forEach((mode, cost) -> {
            // A parallel job recovers as a cross-core one does, with its replicas taking turns.
            Cost attempt = mode == Mode.PARALLEL ? costs.getOrDefault(Mode.CROSS_CORE, cost) : cost;
            shortest.put(mode, Advice.shortestPeriod(cost, attempt, guardNanos));
        });
        return shortest;
    }

    /** Commissioning times a guard too, but before the JIT has compiled it. */
    private static long guardNanos(Map<Mode, Cost> costs) {
        Cost with = costs.get(Mode.GUARDED);
        Cost without = costs.get(Mode.SAME_CORE);
        return with == null || without == null ? 0 : Math.max(0, with.medianNanos() - without.medianNanos());
    }
}
