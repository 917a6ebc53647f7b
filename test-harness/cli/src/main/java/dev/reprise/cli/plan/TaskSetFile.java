package dev.reprise.cli.plan;

import dev.reprise.Placement;
import dev.reprise.Protection;
import dev.reprise.internal.law.Factories;
import dev.reprise.internal.text.Durations;
import dev.reprise.internal.text.Names;
import dev.reprise.internal.text.Setting;
import dev.reprise.internal.text.YamlFile;
import dev.reprise.kernel.plan.Timing;
import dev.reprise.postmortem.internal.format.CsvFile;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a task set from CSV or YAML. */
final class TaskSetFile {
    private static final List<String> TIMES = List.of("period", "rate", "wcet", "deadline", "reserve", "operations");
    private static final List<String> COLUMNS =
            List.of("name", "period", "wcet", "deadline", "protection", "operations", "placement", "reserve", "law");

    private final Defaults defaults;

    /** What an empty cell means, and where the classes of a {@code law} column are. */
    record Defaults(
            Protection protection,
            Placement placement,
            @Nullable Duration reserve,
            ClassLoader loader) {}

    TaskSetFile(Defaults defaults) {
        this.defaults = defaults;
    }

    /** Gives each task to a consumer, whose complaints get the task's line. */
    void read(Path file, Consumer<String> warn, Consumer<Timing> each) {
        List<Setting> rows =
                file.toString().toLowerCase(Locale.ROOT).matches(".*\\.ya?ml") ? fromYaml(file) : fromCsv(file, warn);
        if (rows.isEmpty()) {
            throw new IllegalArgumentException(file + " has no tasks");
        }
        rows.forEach(row -> row.within(task -> each.accept(timing(task))));
    }

    private static List<Setting> fromCsv(Path file, Consumer<String> warn) {
        CsvFile table = CsvFile.read(file, name -> COLUMNS.contains(column(name)), name -> name.equals("name"));
        Map<String, Setting> present = new HashMap<>();
        for (Setting header : table.header()) {
            String name = CsvFile.name(header.text());
            if (!COLUMNS.contains(column(name))) {
                warn.accept(header.refusal("is not used" + Names.hint(name, COLUMNS))
                        .getMessage());
            }
            present.put(column(name), header);
        }
        for (String needed : List.of("name", "period", present.containsKey("law") ? "law" : "wcet")) {
            if (!present.containsKey(needed)) {
                throw table.header().get(0).complaint("the column " + needed + " is missing");
            }
        }
        List<Setting> rows = table.rows();
        if (rows.size() > 1 && rows.get(rows.size() - 1).get("name").text().matches("(?i)(grand )?totals?:?")) {
            warn.accept(rows.get(rows.size() - 1)
                    .get("name")
                    .refusal("is taken for a row of totals, and left out")
                    .getMessage());
            return rows.subList(0, rows.size() - 1);
        }
        return rows;
    }

    private static List<Setting> fromYaml(Path file) {
        Setting root = YamlFile.read(file);
        Setting tasks = root.items().isEmpty() ? root.withKeys(List.of("tasks")).get("tasks") : root;
        List<Setting> rows = new ArrayList<>(tasks.items());
        tasks.entries().values().forEach(task -> {
            Map<String, Setting> named = new LinkedHashMap<>(task.entries());
            named.putIfAbsent("name", Setting.of(task.place(), "name", task.key()));
            rows.add(new Setting(task.place(), task.key(), task.text(), task.items(), named));
        });
        for (Setting row : rows) {
            row.withKeys(Stream.concat(
                            COLUMNS.stream(),
                            row.entries().keySet().stream().filter(key -> COLUMNS.contains(column(key))))
                    .toList());
        }
        return rows;
    }

    /** The column that a name stands for, without its unit. */
    private static String column(String name) {
        String stem = unit(name).isEmpty() ? name : name.substring(0, name.lastIndexOf('-'));
        return stem.equals("rate") ? "period" : stem;
    }

    private static String unit(String name) {
        int hyphen = name.lastIndexOf('-');
        return hyphen > 0 && TIMES.contains(name.substring(0, hyphen)) && Durations.isUnit(name.substring(hyphen + 1))
                ? name.substring(hyphen + 1)
                : "";
    }

    private Timing timing(Setting row) {
        Duration period = time(find(row, "period"));
        Setting law = row.get("law");
        Optional<LawMeasure> measured = law.present()
                ? Optional.of(LawMeasure.of(Factories.lawClass(law.string(), defaults.loader()), period))
                : Optional.empty();
        Setting wcet = find(row, "wcet");
        Timing task = Timing.of(
                        row.get("name").string(),
                        period,
                        wcet.present() || measured.isEmpty()
                                ? time(wcet)
                                : measured.get().wcet())
                .protection(
                        row.get("protection").present()
                                ? row.get("protection").choice(Protection.class)
                                : defaults.protection())
                .placement(
                        row.get("placement").present()
                                ? row.get("placement").choice(Placement.class)
                                : defaults.placement());
        if (find(row, "deadline").present()) {
            task = task.deadline(time(find(row, "deadline")));
        }
        Duration reserve = find(row, "reserve").present() ? time(find(row, "reserve")) : defaults.reserve();
        task = reserve == null ? task : task.reserve(reserve);
        Setting operations = find(row, "operations");
        if (operations.present()) {
            return operations(task, operations);
        }
        return measured.isPresent() ? task.operations(measured.get().operations()) : task;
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
