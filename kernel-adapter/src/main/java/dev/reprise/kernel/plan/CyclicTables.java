package dev.reprise.kernel.plan;

import dev.reprise.kernel.internal.search.Timetable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Shares the cores by a non-preemptive cyclic table on each. */
final class CyclicTables implements Scheme<Plan> {
    private final @Nullable Timing testSlot;
    private final double activation;
    private final long setupNanos;
    private final long testNanos;
    private double spent;

    /** @param testSlot what every core must keep free for tests, if anything */
    CyclicTables(@Nullable Timing testSlot, double activation, long setupNanos, long testNanos) {
        this.testSlot = testSlot;
        this.activation = activation;
        this.setupNanos = setupNanos;
        this.testNanos = testNanos;
    }

    @Override
    public List<String> obstacles(List<Timing> tasks, CoreCount count) {
        return Obstacles.ofTable(withTestSlots(tasks, count), count);
    }

    @Override
    public boolean fits(List<Timing> tasks, CoreCount count) {
        if (Periods.tooLong(withTestSlots(tasks, CoreCount.of(1)))
                || !obstacles(tasks, count).isEmpty()) {
            return false;
        }
        Ordering ordering = ordering(tasks, count);
        boolean found = ordering.quicklyFeasible();
        spent += ordering.spent();
        return found;
    }

    @Override
    public @Nullable Plan plan(List<Timing> tasks, CoreCount count, double effort) {
        Timetable table = overload(tasks, count).isPresent()
                ? null
                : ordering(tasks, count).best(effort);
        return table == null
                ? null
                : new Plan(
                        new Tabulation(tasks, table, Periods.hyperperiod(withTestSlots(tasks, count)), activation)
                                .tables(setupNanos, testNanos),
                        count.withPartners(),
                        null);
    }

    @Override
    public Reasons failure(List<Timing> tasks, CoreCount count) {
        Optional<String> proof = overload(tasks, count);
        return new Reasons(
                List.of(
                        proof.orElse(
                                "The search found no table, though one may exist. Lower a reserve, split the longest task, or protect fewer.")),
                proof.isPresent());
    }

    @Override
    public Plan withFallback(Plan plan, Plan fallback) {
        return plan.withFallback(fallback);
    }

    @Override
    public double spent() {
        return spent;
    }

    private Optional<String> overload(List<Timing> tasks, CoreCount count) {
        List<Timing> all = withTestSlots(tasks, count);
        return Obstacles.overload(all, Periods.hyperperiod(all), count.cores());
    }

    private Ordering ordering(List<Timing> tasks, CoreCount count) {
        return new Ordering(withTestSlots(tasks, count), tasks.size(), count, activation, setupNanos);
    }

    private List<Timing> withTestSlots(List<Timing> tasks, CoreCount count) {
        List<Timing> all = new ArrayList<>(tasks);
        if (testSlot != null) {
            all.addAll(Collections.nCopies(count.cores(), testSlot));
        }
        return all;
    }
}
