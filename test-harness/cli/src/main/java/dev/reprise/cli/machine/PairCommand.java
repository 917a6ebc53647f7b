package dev.reprise.cli.machine;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.Health;
import dev.reprise.cli.io.Console;
import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.injection.internal.text.TextTable;
import dev.reprise.internal.base.text.Names;
import dev.reprise.internal.standby.PairOperator;
import dev.reprise.internal.standby.ProcessStatus;
import dev.reprise.internal.standby.os.Linux;
import dev.reprise.postmortem.internal.format.DifferenceTable;
import dev.reprise.postmortem.internal.format.Json;
import dev.reprise.postmortem.internal.format.JsonParts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code reprise pair}. */
@Command(
        name = "pair",
        description = "Show the processes of a standby pair, or change its version without stopping it.",
        footer = "%nExample:%n  reprise pair /run/arm --promote")
public final class PairCommand implements Callable<Integer> {
    private static final int MOST_OUTPUTS = 20;

    @Mixin
    private Console console = new Console();

    @Parameters(index = "0", paramLabel = "DIR", description = "The standby directory.")
    private Path directory = Path.of("");

    @Option(names = "--promote", description = "Give the work to the candidate, between two jobs.")
    private boolean promote;

    @Option(names = "--revert", description = "Give the work back to the version before.")
    private boolean revert;

    @Override
    public Integer call() throws IOException {
        if (promote && revert) {
            throw new IllegalArgumentException("--promote and --revert cannot go together; give one");
        }
        PairOperator pair = new PairOperator(new Linux(), Linux.postingsOf(directory));
        if (Files.notExists(directory.resolve("state")) && pair.processes().isEmpty()) {
            throw new IllegalArgumentException(directory + " is no standby directory: it has no state file");
        }
        ObjectNode json = Json.object();
        int status = 0;
        try {
            if (promote || revert) {
                ProcessStatus active = pair.change(promote);
                console.line((promote ? "Promoted" : "Reverted") + ": process " + active.pid() + ", of version "
                        + active.version()
                        + (pair.processes().stream()
                                        .anyMatch(process -> process.identity() == active.identity()
                                                && PairOperator.isActive(process))
                                ? ", has the work.\n"
                                : ", took the work, but has lost it again. Its log says why.\n"));
                json.put("changed", true).putNull("refusal");
            }
        } catch (PairOperator.Refused e) {
            console.line("Refused: " + e.getMessage() + ".\n");
            json.put("changed", false).put("refusal", e.getMessage());
            status = 1;
        }
        List<ProcessStatus> processes = pair.processes();
        print(processes, !promote && !revert);
        processes.stream().map(PairCommand::json).forEach(json.putArray("processes")::add);
        console.result(json);
        return status;
    }

    private void print(List<ProcessStatus> processes, boolean inFull) {
        TextTable table = new TextTable("process", "version", "role", "");
        processes.forEach(process -> table.row(
                String.valueOf(process.pid()),
                process.version(),
                Names.of(process.role()),
                process.previous()
                        ? "the version before, which would take the work back"
                        : process.takenBack() ? "the work was taken back from it" : ""));
        if (processes.isEmpty()) {
            console.line("No process is running in " + directory + '.');
        } else {
            console.table(table);
        }
        processes.stream()
                .filter(process -> inFull && (process.previous() || process.role() == Health.Role.CANDIDATE))
                .forEach(this::printChange);
    }

    private void printChange(ProcessStatus process) {
        console.line("\nIf process " + process.pid() + " took over now:"
                + (process.changes().isEmpty() ? " the state is as new, and stays so." : ""));
        for (Health.Change change : process.changes()) {
            if (change.fate() != Health.Fate.CARRIED) {
                console.line(Numbers.format("  %-10s %s", Names.of(change.fate()), change));
            }
        }
        process.changes().stream()
                .filter(change -> change.fate() == Health.Fate.CARRIED)
                .collect(Collectors.groupingBy(
                        Health.Change::task,
                        LinkedHashMap::new,
                        Collectors.mapping(Health.Change::path, Collectors.toList())))
                .forEach((task, paths) ->
                        console.line(Numbers.format("  %-10s task %s: %s", "carried", task, inBrief(paths))));
        if (process.role() == Health.Role.CANDIDATE) {
            console.line("\nIt has run " + Numbers.count(process.shadowJobs(), "job") + " in shadow"
                    + (process.shadowFailures() == 0
                            ? "."
                            : Numbers.format(
                                    ", and %,d failed. The last was %s.",
                                    process.shadowFailures(), process.shadowTrouble())));
        }
        if (!process.differences().isEmpty()) {
            console.table(DifferenceTable.of(process.differences(), MOST_OUTPUTS));
        }
    }

    /** A long list has only the law's own fields. */
    private static String inBrief(List<String> paths) {
        return paths.stream()
                .map(path -> paths.size() > MOST_OUTPUTS ? path.replaceFirst("[.\\[].*", "") : path)
                .distinct()
                .collect(Collectors.joining("`, `", "`", "`"));
    }

    private static ObjectNode json(ProcessStatus process) {
        ObjectNode json = Json.object()
                .put("pid", process.pid())
                .put("version", process.version())
                .put("role", Names.of(process.role()))
                .put("previous", process.previous())
                .put("taken_back", process.takenBack());
        ArrayNode changes = json.putArray("changes");
        process.changes()
                .forEach(change -> changes.addObject()
                        .put("task", change.task())
                        .put("path", change.path())
                        .put("fate", Names.of(change.fate()))
                        .put("description", change.description()));
        json.put("shadow_jobs", process.shadowJobs())
                .put("shadow_failures", process.shadowFailures())
                .put("last_shadow_failure", JsonParts.nameOrNull(process.shadowTrouble()));
        process.differences().stream().map(DifferenceTable::json).forEach(json.putArray("differences")::add);
        return json;
    }
}
