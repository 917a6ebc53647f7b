package dev.reprise.cli.plan;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.Placement;
import dev.reprise.Protection;
import dev.reprise.cli.plan.Figures.Column;
import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.injection.internal.text.TextTable;
import dev.reprise.internal.base.text.Names;
import dev.reprise.kernel.plan.Timing;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What any plan says of its tasks: their cores, and their protection. */
record Allocation(int cores, List<Entry> tasks) {
    record Entry(Timing timing, int core, List<Integer> partners) {
        /** Its own core, and its partners: {@code 0+2}. */
        String cores() {
            return Stream.concat(Stream.of(core), partners.stream())
                    .map(String::valueOf)
                    .collect(Collectors.joining("+"));
        }

        /** Adds it to a list, and returns it for a plan's own figures. */
        ObjectNode addTo(ArrayNode list) {
            ObjectNode json = list.addObject()
                    .put("name", timing.name())
                    .put("protection", Names.of(timing.protection()))
                    .put("placement", Names.of(timing.placement()))
                    .put("period_us", Numbers.micros(timing.period().toNanos()))
                    .put("wcet_us", Numbers.micros(timing.wcet().toNanos()))
                    .put("deadline_us", Numbers.micros(timing.deadline().toNanos()))
                    .put("guard_us", Numbers.micros(timing.guardTime().toNanos()))
                    .put("core", core);
            partners.forEach(json.putArray("partners")::add);
            return json;
        }
    }

    /** A plan's, and then one for each plan that it falls back on. */
    static <P> List<Allocation> ofEach(P plan, Function<P, Optional<P>> fallback, Function<P, Allocation> allocation) {
        return Stream.iterate(
                        plan, Objects::nonNull, each -> fallback.apply(each).orElse(null))
                .map(allocation)
                .toList();
    }

    /** A row for each task: what any plan says of it, and then these columns of its own figures. */
    <T> TextTable table(List<T> figures, List<Column<T>> own) {
        List<Column<Entry>> common = List.of(
                new Column<>("task", task -> task.timing.name()),
                new Column<>("protection", task -> level(task.timing)),
                new Column<>("core", cores > 1, Entry::cores),
                new Column<>("period", task -> Figures.time(task.timing.period())),
                new Column<>("wcet", task -> Figures.time(task.timing.wcet())),
                new Column<>("guard", guardLoad() > 0, task -> Figures.time(task.timing.guardTime())));
        TextTable table = new TextTable(Stream.concat(common.stream(), own.stream())
                .filter(Column::shown)
                .map(Column::heading)
                .toList());
        for (int task = 0; task < tasks.size(); task++) {
            table.row(Stream.concat(cells(common, tasks.get(task)), cells(own, figures.get(task)))
                    .toList());
        }
        return table;
    }

    private static <T> Stream<String> cells(List<Column<T>> columns, T task) {
        return columns.stream()
                .filter(Column::shown)
                .map(column -> column.cell().apply(task));
    }

    List<Timing> timings() {
        return tasks.stream().map(Entry::timing).toList();
    }

    /** The share of a core that the guards for rare faults may take. */
    double guardLoad() {
        return timings().stream()
                .mapToDouble(task -> (double) task.guardTime().toNanos()
                        / (double) task.period().toNanos())
                .sum();
    }

    /** A task's protection in words: {@code tem, cross-core}. */
    static String level(Timing task) {
        if (task.protection() == Protection.NONE
                || task.placement() == Placement.SAME_CORE
                || task.placement() == Placement.AUTO) {
            return Names.of(task.protection());
        }
        return Names.of(task.protection()) + ", " + Names.of(task.placement()) + (task.replicas() == 3 ? " by 3" : "");
    }
}
