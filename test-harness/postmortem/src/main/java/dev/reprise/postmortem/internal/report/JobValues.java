package dev.reprise.postmortem.internal.report;

import dev.reprise.injection.internal.text.TextTable;
import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.journal.TaskHeader;
import dev.reprise.internal.replay.reading.JournalVisitor;
import dev.reprise.internal.state.image.Part;
import dev.reprise.internal.state.replica.RunEnd;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What went into one job that had an incident, and what each replica made of it. It keeps a bounded part, as text. */
final class JobValues {
    private static final int MOST_ROWS = 12;
    private static final int MOST_RESULTS = 6;
    private static final int LONGEST_VALUE = 80;

    final long job;

    private final RunHeader run;
    private final TaskHeader task;
    private final List<JournalVisitor.RunImage> images = new ArrayList<>();
    private String inputs = "";
    private @Nullable TextTable results;
    private int leftOut;

    JobValues(RunHeader run, TaskHeader task, long job) {
        this.run = run;
        this.task = task;
        this.job = job;
    }

    void add(JournalVisitor.RunImage image) {
        if (images.size() < MOST_RESULTS) {
            images.add(image);
        }
    }

    /** The job's own record follows its images, which are then let go. */
    void end(JobRecord record) {
        if (!record.inputsMissing) {
            List<Part> all = task.inputsOf(record);
            inputs = all.stream()
                            .limit(MOST_ROWS)
                            .map(part -> '`' + part.name() + "` = " + text(part))
                            .collect(Collectors.joining(", "))
                    + (all.size() > MOST_ROWS ? ", and " + (all.size() - MOST_ROWS) + " more" : "");
        }
        if (!images.isEmpty()) {
            compare(record);
        }
        images.clear();
    }

    /** Empty if there are none, or they were not recorded. */
    String inputs() {
        return inputs;
    }

    /** A row for each value on which the runs differ, and then for each other output. Null if no run's result was recorded. */
    @Nullable
    TextTable results() {
        return results;
    }

    /** How many rows did not fit. */
    int leftOut() {
        return leftOut;
    }

    private void compare(JobRecord record) {
        List<Map<String, String>> runs = images.stream()
                .map(image -> byName(Stream.concat(
                        task.outputsIn(image.image()).stream().filter(part -> !part.isShape()),
                        task.stateIn(image.image()).stream())))
                .toList();
        Map<String, String> outputs = byName(task.outputsOf(record).stream());
        Set<String> differing = runs.stream()
                .flatMap(values -> values.keySet().stream())
                .filter(name -> runs.stream()
                        .anyMatch(values ->
                                !Objects.equals(values.get(name), runs.get(0).get(name))))
                .collect(Collectors.toCollection(LinkedHashSet::new));
        List<String> names = Stream.concat(differing.stream(), outputs.keySet().stream())
                .distinct()
                .toList();
        List<String> header = new ArrayList<>(List.of("value", "differs"));
        images.forEach(image -> header.add("replica " + (image.replica() + 1) + " on core " + run.cores()[image.core()]
                + (RunEnd.completed(image.outcome()) ? "" : ", " + image.ending())));
        header.add(record.kept ? "delivered" : "given to the fail-safe");
        TextTable table = new TextTable(header);
        for (String name : names.subList(0, Math.min(MOST_ROWS, names.size()))) {
            List<String> row = new ArrayList<>(List.of('`' + name + '`', differing.contains(name) ? "yes" : ""));
            runs.forEach(values -> row.add(shortened(values.getOrDefault(name, ""))));
            row.add(shortened(outputs.getOrDefault(name, "")));
            table.row(row);
        }
        results = table;
        leftOut = Math.max(0, names.size() - MOST_ROWS);
    }

    private static Map<String, String> byName(Stream<Part> parts) {
        return parts.collect(Collectors.toMap(Part::name, Part::format, (first, again) -> first, LinkedHashMap::new));
    }

    private static String text(Part part) {
        return (shortened(part.format()) + ' ' + part.signal().unit()).stripTrailing();
    }

    private static String shortened(String value) {
        return value.codePointCount(0, value.length()) <= LONGEST_VALUE
                ? value
                : value.substring(0, value.offsetByCodePoints(0, LONGEST_VALUE)) + "...";
    }
}
