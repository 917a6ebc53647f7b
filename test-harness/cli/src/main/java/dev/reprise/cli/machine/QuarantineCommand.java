package dev.reprise.cli.machine;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.cli.io.Console;
import dev.reprise.injection.internal.text.TextTable;
import dev.reprise.internal.base.text.Names;
import dev.reprise.internal.recovery.estimates.Estimates;
import dev.reprise.postmortem.internal.format.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code reprise quarantine}. */
@Command(
        name = "quarantine",
        description =
                "List the cores in an estimates file, or clear one. Stop the agent first, or it will write the file again.",
        footer = "%nExample:%n  reprise quarantine journal/estimates --clear 1")
public final class QuarantineCommand implements Callable<Integer> {
    @Mixin
    private Console console = new Console();

    @Parameters(paramLabel = "FILE", description = "An estimates file, or the journal that has one.")
    private Path given = Path.of("");

    @Option(names = "--clear", paramLabel = "CORE", description = "Return this core to the pool.")
    private @Nullable Integer clear;

    @Override
    public Integer call() throws IOException {
        Path file = Files.isDirectory(given) ? given.resolve("estimates") : given;
        Estimates estimates;
        try {
            estimates = Estimates.read(file);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(file + " is no sound estimates file: " + e.getMessage(), e);
        }
        if (clear != null) {
            if (!estimates.cores().containsKey(clear)) {
                throw new IllegalArgumentException(file + " has no core " + clear + "; it has "
                        + estimates.cores().keySet());
            }
            estimates = estimates.cleared(clear);
            estimates.write(file);
        }
        TextTable table = new TextTable("core", "state");
        ObjectNode json = Json.object();
        estimates.cores().forEach((core, line) -> {
            table.row(core, Names.of(line.state()));
            json.withArray("cores").addObject().put("core", core).put("state", Names.of(line.state()));
        });
        console.table(table);
        console.result(json);
        return 0;
    }
}
