package dev.reprise.cli.plan;

import dev.reprise.Placement;
import dev.reprise.Protection;
import dev.reprise.internal.base.text.Durations;
import dev.reprise.internal.base.text.Names;
import dev.reprise.internal.base.text.Setting;
import dev.reprise.internal.host.GuardTime;
import dev.reprise.internal.selftest.ScreeningPlan;
import dev.reprise.internal.state.commissioning.Factories;
import dev.reprise.kernel.plan.Timing;
import dev.reprise.postmortem.internal.format.CsvFile;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The columns of a task set, and what one row of them means. */
final class TaskColumns {
    static final List<String> NAMES = List.of(
            "name",
            "period",
            "wcet",
            "deadline",
            "protection",
            "operations",
            "placement",
            "reserve",
            "law",
            "replicas",
            "after",
            "max-age",
            "max-jitter",
            "criticality",
            "priority",
            "guard-activation",
            "guard-time");

    private static final List<String> TIMES = List.of(
            "period", "rate", "wcet", "deadline", "reserve", "operations", "max-age", "max-jitter", "guard-time");
    private static final Map<String, Integer> CRITICALITIES =
            Map.of("low", 1, "lo", 1, "medium", 2, "high", 3, "hi", 3);

    private final Defaults defaults;
    private final SortedMap<Integer, Duration> deadlinesByPriority = new TreeMap<>();

    /**
     * What an empty cell means.
     *
     * @param priorities whether the plan has a use for that column
     * @param loader where the classes of a {@code law} column are
     */
    record Defaults(
            @Nullable Protection protection,
            Placement placement,
            @Nullable Duration reserve,
            @Nullable Duration maxJitter,
            OptionalDouble guardActivation,

            boolean priorities,
            ClassLoader loader) {}

    TaskColumns(Defaults defaults) {
        this.defaults = defaults;
    }

    /** The column that a name stands for, without its unit. */
    static String column(String name) {
        String stem = unit(name).isEmpty() ? name : name.substring(0, name.lastIndexOf('-'));
        return stem.equals("rate") ? "period" : stem;
    }

    /** The share of operands in a cell or a flag, which a spreadsheet may have written as a percentage. */
    static double guardActivation(Setting cell) {
        String text = cell.string();
        boolean percent = text.endsWith("%");
        double share = percent
                ? Setting.of(cell.place(), cell.key(), text.substring(0, text.length() - 1))
                                .number()
                        / 100
                : cell.number();
        if (share < ScreeningPlan.LEAST_ACTIVATION || share > 1) {
            throw cell.refusal("is not a share of the operands between 0.00001 and 1");
        }
        return share;
    }

    static boolean isTime(String name) {
        return TIMES.contains(column(name));
    }

    /** The unit in a column's name, or an empty text. */
    static String unit(String name) {
        int hyphen = name.lastIndexOf('-');
        return hyphen > 0 && TIMES.contains(name.substring(0, hyphen)) && Durations.isUnit(name.substring(hyphen + 1))
                ? name.substring(hyphen + 1)
                : "";
    }

    /** @param names those of all the tasks */
    Timing timing(Setting row, Set<String> names) {
        Timing task = withProtection(withTimes(row), row).definedAt(row.place());
        Duration maxJitter = time(row, "max-jitter", defaults.maxJitter());
        task = maxJitter == null ? task : task.maxJitter(maxJitter);
        if (defaults.priorities() && row.get("priority").present()) {
            task = task.priority(row.get("priority").count());
            deadlinesByPriority.put(row.get("priority").count(), task.deadline());
        }
        return withProducers(task, row, names);
    }

    /** Whether, in the rows so far, a larger priority goes with a longer deadline, as in tables that count from 1 as the most urgent. */
    boolean prioritiesLookReversed() {
        List<Duration> deadlines = List.copyOf(deadlinesByPriority.values());
        return Set.copyOf(deadlines).size() > 1
                && deadlines.equals(deadlines.stream().sorted().toList());
    }

    private Timing withTimes(Setting row) {
        Duration period = time(find(row, "period"));
        Setting law = row.get("law");
        OptionalDouble activation = row.get("guard-activation").present()
                ? OptionalDouble.of(guardActivation(row.get("guard-activation")))
                : defaults.guardActivation();
        Optional<LawMeasure> measured = law.present()
                ? Optional.of(LawMeasure.of(Factories.lawClass(law.string(), defaults.loader()), period, activation))
                : Optional.empty();
        Setting wcet = find(row, "wcet");
        Timing task = Timing.of(
                row.get("name").string(),
                period,
                wcet.present() || measured.isEmpty()
                        ? time(wcet)
                        : measured.get().wcet());
        if (find(row, "guard-time").present()) {
            task = task.guardTime(time(find(row, "guard-time")));
        } else if (activation.isPresent()) {
            task = task.guardTime(
                    measured.map(LawMeasure::guardTime).orElseGet(() -> GuardTime.ofAnyLaw(activation.getAsDouble())));
        }
        if (find(row, "deadline").present()) {
            task = task.deadline(time(find(row, "deadline")));
        }
        Duration reserve = time(row, "reserve", defaults.reserve());
        task = reserve == null ? task : task.reserve(reserve);
        Setting operations = find(row, "operations");
        if (operations.present()) {
            return operations(task, operations);
        }
        return measured.isPresent() ? task.operations(measured.get().operations()) : task;
    }

    /** A task with a criticality and no protection leaves that to the planner. */
    private Timing withProtection(Timing task, Setting row) {
        Protection protection = row.get("protection").present()
                ? row.get("protection").choice(Protection.class)
                : defaults.protection();
        Placement placement =
                row.get("placement").present() ? row.get("placement").choice(Placement.class) : defaults.placement();
        boolean proposed = protection == null && row.get("criticality").present();

        if (protection == Protection.NONE && row.get("guard-activation").present()) {
            throw row.complaint("task " + task + " has a guard-activation, but its protection is none; use ted or tem");
        }
        int replicas = row.get("replicas").present() ? (int) row.get("replicas").whole(2, 3) : 2;
        if (replicas == 3 && (placement != Placement.PARALLEL || protection == Protection.TED)) {
            throw row.complaint(
                    "3 replicas vote in parallel; set placement to parallel and protection to tem, or replicas to 2");
        }
        Timing placed = task.placement(placement).replicas(replicas).criticality(criticality(row.get("criticality")));
        return proposed
                ? placed.protectionUpTo(Protection.TEM)
                : placed.protection(protection == null ? Protection.TEM : protection);
    }

    private static int criticality(Setting cell) {
        Integer word = CRITICALITIES.get(Names.normal(cell.text()));
        if (word != null || !cell.present()) {
            return word == null ? 0 : word;
        } else if (!cell.string().matches("[-+]?[\\d.].*")) {
            throw cell.refusal("is not low, medium, high or a whole number, of which the largest is the most critical");
        }
        return cell.count();
    }

    private static Timing withProducers(Timing task, Setting row, Set<String> names) {
        List<String> producers = row.get("after").list().stream()
                .flatMap(item -> producers(item.string(), names))
                .toList();
        Duration maxAge = time(row, "max-age", null);
        if (maxAge != null && producers.isEmpty()) {
            throw row.complaint(
                    "task " + task + " has a max-age, but no producer; name one under after, or leave the max-age out");
        }
        Timing linked = task;
        for (String producer : producers) {
            linked = maxAge == null ? linked.after(producer) : linked.after(producer, maxAge);
        }
        return linked;
    }

    /** Names are separated by spaces; or by commas or semicolons, which lets them have spaces. */
    private static Stream<String> producers(String text, Set<String> names) {
        if (names.contains(text)) {
            return Stream.of(text);
        }
        return Arrays.stream(text.split("[,;\\v]"))
                .map(part -> Setting.of("", "", part).text())
                .flatMap(part -> names.contains(part) ? Stream.of(part) : Arrays.stream(part.split("\\h+")))
                .filter(name -> !name.isEmpty());
    }

    private static Timing operations(Timing task, Setting value) {
        boolean timed = !value.items().isEmpty()
                || !unit(CsvFile.name(value.key())).isEmpty()
                || !value.text().matches("[-+\\d.E]+");
        if (!timed) {
            return task.operations(value.whole(1, Long.MAX_VALUE));
        }
        // A space may come between a number and its unit, or between two offsets.
        return task.operations(value.list().stream()
                .flatMap(item -> Arrays.stream(item.string().split("\\h+(?=[\\d.])")))
                .map(offset -> time(Setting.of(value.place(), value.key(), offset)))
                .toList());
    }

    /** The cell of a column, whatever unit its name has. */
    private static Setting find(Setting row, String column) {
        List<Setting> cells = row.entries().entrySet().stream()
                .filter(entry -> column(entry.getKey()).equals(column)
                        && entry.getValue().present())
                .map(Map.Entry::getValue)
                .toList();
        if (cells.size() > 1) {
            throw row.complaint(
                    cells.get(0).key() + " and " + cells.get(1).key() + " both give the " + column + "; keep one");
        }
        return cells.isEmpty() ? row.get(column) : cells.get(0);
    }

    private static @Nullable Duration time(Setting row, String column, @Nullable Duration otherwise) {
        return find(row, column).present() ? time(find(row, column)) : otherwise;
    }

    private static Duration time(Setting cell) {
        String name = CsvFile.name(cell.key());
        if (unit(name).isEmpty() && cell.text().matches("[\\d.]+")) {
            String unit = name.equals("rate") ? "Hz" : "us";
            throw cell.refusal("has no unit; write " + cell.text() + unit + " or name the column " + name + '_'
                    + unit.toLowerCase(Locale.ROOT));
        }
        return cell.as(text -> Durations.parse(text, unit(name), column(name).equals("period")));
    }
}
