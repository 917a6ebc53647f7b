package dev.reprise.cli.check;

import dev.reprise.ControlLaw;
import dev.reprise.Health;
import dev.reprise.internal.base.text.Durations;
import dev.reprise.internal.selftest.units.Unit;
import dev.reprise.internal.state.commissioning.StateFacts;
import dev.reprise.internal.state.image.CommissioningException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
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
 * @param defaults what the agent chose for it with no settings, and what that leaves uncovered
 * @param units those that a screening tests
 */
record Findings(
        StateSummary state,
        long jobs,
        List<CheckedSignal> signals,
        List<String> warnings,
        List<String> flags,
        @Nullable Cost bare,
        Map<Mode, Cost> costs,
        Map<Mode, Duration> shortest,
        List<Unit> units,
        Health.TaskHealth defaults,
        Advice advice) {

    /**
     * @param periodNeeded whether the task's period is the user's, and no default
     * @param budgetNanos the longest to measure. Half goes to the first mode, which warms the agent for the others
     */
    static <L extends ControlLaw> Findings of(Bench<L> bench, boolean periodNeeded, long budgetNanos) {
        StateFacts facts = bench.commission.facts();
        List<CheckedSignal> signals = CheckedSignal.of(bench);
        Cost bare = bench.bare(budgetNanos / 10);
        History<L> history = new History<>(facts.initial());
        List<String> warnings = new ArrayList<>(facts.warnings());
        Map<Mode, Cost> costs = new EnumMap<>(Mode.class);

        for (Mode mode : EnumSet.range(Mode.SAME_CORE, Mode.PARALLEL)) {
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
        Bench.Defaults defaults = bench.defaults(budgetNanos / 10);
        if (defaults.cost() != null) {
            costs.put(Mode.DEFAULTS, defaults.cost());
        }
        Map<Mode, Duration> shortest =
                shortestPeriods(costs, bench.rare.like(defaults.health().placement()));
        StateSummary state = StateSummary.of(
                history.largest(),
                bench.commission,
                signals.stream().map(CheckedSignal::name).collect(Collectors.toSet()));
        Advice advice = Advice.of(bench.task, bench.rare, periodNeeded, shortest.get(Mode.DEFAULTS), state.bytes());
        warnings.addAll(history.warnings());
        String period = Durations.exact(bench.task.period());
        String doubt = costs.values().stream().anyMatch(Cost::isErratic)
                ? ". A few jobs were very slow, so if the machine was busy, check again when it is idle"
                : "";
        if (!advice.period().equals(bench.task.period()) && periodNeeded) {
            warnings.add("a period of " + period + " leaves too little room for recovery on this machine" + doubt);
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
                defaults.health(),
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

    /** @param likeDefaults whose period the defaults need. Their own cost says little, since their guard grows with the period */
    private static Map<Mode, Duration> shortestPeriods(Map<Mode, Cost> costs, Mode likeDefaults) {
        long guardNanos = guardNanos(costs);
        Map<Mode, Duration> shortest = new EnumMap<>(Mode.class);
        costs.forEach((mode, cost) -> {
            // A parallel job recovers as a cross-core one does, with its replicas taking turns.
            Cost attempt = mode == Mode.PARALLEL ? costs.getOrDefault(Mode.CROSS_CORE, cost) : cost;
            shortest.put(mode, Advice.shortestPeriod(cost, attempt, guardNanos));
        });
        shortest.computeIfPresent(Mode.DEFAULTS, (mode, own) -> shortest.getOrDefault(likeDefaults, own));
        return shortest;
    }

    /** Commissioning times a guard too, but before the JIT has compiled it. */
    private static long guardNanos(Map<Mode, Cost> costs) {
        Cost with = costs.get(Mode.GUARDED);
        Cost without = costs.get(Mode.SAME_CORE);
        return with == null || without == null ? 0 : Math.max(0, with.medianNanos() - without.medianNanos());
    }
}
