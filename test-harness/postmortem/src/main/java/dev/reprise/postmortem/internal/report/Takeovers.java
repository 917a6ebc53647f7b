package dev.reprise.postmortem.internal.report;

import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.injection.internal.text.TextTable;
import dev.reprise.internal.base.text.Durations;
import dev.reprise.postmortem.internal.page.Page;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where a run went on from the state of the one before it, and what the journal shows of the time between them. */
final class Takeovers {
    private static final int EACH_END = 25;

    private final Ends<List<String>> rows = new Ends<>(EACH_END);
    private @Nullable RunDigest previous;

    /** Runs must come in order. */
    void add(RunDigest run) {
        RunDigest before = previous;
        previous = run;
        if (run.takeover == null) {
            return;
        }
        // The first task stands for all, since they change hands together.
        TaskDigest task = run.tasks.get(0);
        TaskDigest earlier = before == null || before.number != run.number - 1
                ? null
                : before.tasks.stream()
                        .filter(other -> other.header.name().equals(task.header.name()) && other.lastJob >= 0)
                        .findFirst()
                        .orElse(null);

        rows.add(List.of(
                String.valueOf(run.number),
                run.takeover.description(),
                task.header.name(),
                earlier == null ? "" : String.valueOf(earlier.lastJob),
                task.firstJob < 0 ? "" : String.valueOf(task.firstJob),
                before != null && earlier != null && task.firstJob >= 0
                        ? Durations.format(
                                1e6 * (double) (run.header.wallClockMillis() - before.header.wallClockMillis())
                                        + (double) (task.firstNanos - earlier.lastNanos))
                        : ""));
    }

    TextTable table() {
        TextTable table =
                new TextTable("run", "what happened", "task", "last job before", "first job after", "time between");
        rows.kept().forEach(table::row);
        return table;
    }

    void draw(Page page) {
        if (rows.kept().isEmpty()) {
            return;
        }

        page.heading("Takeovers")
                .table(table())
                .note(
                        "The jobs are those that the journal has, and a process that dies may lose its last few. The time is by the device's clock, to within a millisecond."
                                + (rows.omitted() > 0
                                        ? ' ' + Numbers.count(rows.omitted(), "takeover")
                                                + " from the middle are left out."
                                        : ""));
    }
}
