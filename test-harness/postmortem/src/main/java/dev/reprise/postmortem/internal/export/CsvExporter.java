package dev.reprise.postmortem.internal.export;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.internal.base.text.Names;
import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.journal.NoticeRecord;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.journal.TaskHeader;
import dev.reprise.internal.replay.reading.JournalVisitor;
import dev.reprise.postmortem.internal.format.CsvFile;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** One row for each job, pause, resume and reset, and one column for each input and output of any task, quoted as RFC 4180 has it. */
public final class CsvExporter extends TextExporter {
    private static final List<String> FIXED =
            List.of("run", "task", "job", "time_s", "verdict", "latency_us", "late", "core_1", "core_2");

    private static final int MOST_COLUMNS = 16_000;

    private final Set<String> columns = new LinkedHashSet<>();

    /** @param reading reads the journal once more, for the columns */
    public CsvExporter(Writer out, Consumer<JournalVisitor> reading) {
        super(out);
        reading.accept(new JournalVisitor() {
            private List<TaskHeader> tasks = List.of();

            @Override
            public void runBegins(int number, RunHeader header) {
                tasks = header.tasks();
                tasks.forEach(task -> addColumns(task, JobRecord.of(task)));
            }

            /** A list has a column for each element that it ever had. */
            @Override
            public void job(int task, JobRecord job) {
                if (tasks.get(task).hasObjectSignals() || !job.replayed.isEmpty() || !job.state.isEmpty()) {
                    addColumns(tasks.get(task), job);
                }
            }
        });
        line(CsvFile.row(Stream.concat(
                        FIXED.stream(), columns.stream().map(name -> FIXED.contains(name) ? "signal." + name : name))
                .toList()));
    }

    @Override
    void job(TaskHeader task, int index, JobRecord job) {
        int[] cores = header().cores();
        List<Object> row = new ArrayList<>(List.of(
                run,
                task.name(),
                job.job,
                seconds(job.timeNanos).toPlainString(),
                Names.of(job.verdict),
                Numbers.micros(job.latencyNanos),
                job.late));
        row.addAll(job.abandoned ? List.of("", "") : List.of(cores[job.firstCore], cores[job.secondCore]));
        ObjectNode values = signals(task, job);
        columns.forEach(name -> row.add(
                values.path(name).isNumber()
                        ? values.path(name).numberValue()
                        : values.path(name).asText()));
        line(CsvFile.row(row));
    }

    @Override
    public void notice(NoticeRecord notice) {
        String change = switch (notice.notice()) {
            case TASK_PAUSED, STILL_PAUSED -> "paused";
            case TASK_RESUMED -> "resumed";
            case TASK_RESET -> "reset";
            default -> null;
        };
        if (change != null) {
            List<Object> row = new ArrayList<>(List.of(
                    run,
                    header().tasks().get(notice.task()).name(),
                    "",
                    seconds(notice.timeNanos()).toPlainString(),
                    change));
            row.addAll(Collections.nCopies(FIXED.size() + columns.size() - row.size(), ""));
            line(CsvFile.row(row));
        }
    }

    private void addColumns(TaskHeader task, JobRecord job) {
        signals(task, job).fieldNames().forEachRemaining(columns::add);
        if ((task.hasObjectSignals() || !job.state.isEmpty()) && columns.size() > MOST_COLUMNS) {
            throw new IllegalArgumentException("the signals of task " + task.name() + " have more than " + MOST_COLUMNS
                    + " names, which is more than a spreadsheet takes; use --format jsonl");
        }
    }
}
