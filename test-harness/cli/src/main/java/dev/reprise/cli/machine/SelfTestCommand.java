package dev.reprise.cli.machine;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.cli.io.Console;
import dev.reprise.injection.internal.text.TextTable;
import dev.reprise.internal.base.text.Names;
import dev.reprise.internal.base.text.Setting;
import dev.reprise.internal.selftest.units.NativeUnits;
import dev.reprise.kernel.Cores;
import dev.reprise.kernel.internal.linux.Discovery;
import dev.reprise.postmortem.internal.format.Json;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code reprise selftest}. */
@Command(
        name = "selftest",
        description = "Screen the arithmetic of each core of this machine.",
        footer = "%nExample:%n  reprise selftest --duration 1min")
public final class SelfTestCommand implements Callable<Integer> {
    @Mixin
    private Console console = new Console();

    @Option(names = "--duration", paramLabel = "D", description = "How long to test, over all the cores (default: 2s).")
    private String duration = "2s";

    @Override
    public Integer call() throws IOException {
        long nanos = Setting.of("", "--duration", duration).duration().toNanos();
        Discovery found = Discovery.of();
        if (found.cores().isEmpty()) {
            throw new IllegalArgumentException("no core can be screened, since no thread can be pinned to one: "
                    + String.join("; ", found.limitations()));
        }
        found.limitations().forEach(console::warn);
        Cores cores = Cores.detect();
        List<Screening.Finding> findings = console.progress(
                "cores", cores.cores().length, advance -> Screening.of(cores, new NativeUnits(), nanos, advance));
        List<Screening.Result> results =
                findings.stream().map(Screening.Finding::result).toList();
        boolean complete = found.complete()
                && findings.size() == found.cores().size()
                && !results.contains(Screening.Result.INCOMPLETE);
        TextTable table = new TextTable("core", "result", "operations");
        ObjectNode json = Json.object().put("complete", complete);
        for (Screening.Finding finding : findings) {
            table.row(
                    finding.core(),
                    finding.passed() ? "passed" : finding.result().name(),
                    finding.operations());
            json.withArray("cores")
                    .addObject()
                    .put("core", finding.core())
                    .put("passed", finding.passed())
                    .put("result", Names.of(finding.result()))
                    .put("operations", finding.operations());
        }
        console.table(table);
        console.result(json);
        if (results.contains(Screening.Result.FAILED)) {
            return 1;
        } else if (!complete) {
            throw new IllegalArgumentException(
                    "not every core was screened: the thread could not be pinned to one, or was moved off it");
        }
        return 0;
    }
}
