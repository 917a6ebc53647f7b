package dev.reprise.cli.postmortem;

import dev.reprise.cli.io.Console;
import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.internal.base.text.Setting;
import dev.reprise.internal.replay.ReplayBeside;
import dev.reprise.internal.replay.reading.JournalReader;
import dev.reprise.internal.replay.reading.JournalSurvey;
import dev.reprise.internal.replay.reading.JournalVisitor;
import dev.reprise.postmortem.internal.export.AdvantageScopeExporter;
import dev.reprise.postmortem.internal.export.CsvExporter;
import dev.reprise.postmortem.internal.export.Exporter;
import dev.reprise.postmortem.internal.export.JsonLinesExporter;
import dev.reprise.postmortem.internal.export.PerfettoExporter;
import dev.reprise.postmortem.internal.export.WpilogExporter;
import dev.reprise.postmortem.internal.format.JsonParts;
import dev.reprise.postmortem.internal.format.OutputFile;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code reprise export}. */
@Command(
        name = "export",
        description = "Write a journal in another tool's format.",
        footer = "%nExample:%n  reprise export journal --format perfetto --out trace.json")
public final class ExportCommand implements Callable<Integer> {
    private enum Format {
        CSV,
        JSONL,
        PERFETTO,
        ADVANTAGESCOPE,
        WPILOG
    }

    @Mixin
    private Console console = new Console();

    @Mixin
    private JournalArguments journal = new JournalArguments();

    @Mixin
    private ReplayArguments beside = new ReplayArguments();

    @Option(
            names = "--format",
            required = true,
            paramLabel = "F",
            description = "csv, jsonl, perfetto, advantagescope or wpilog.")
    private String format = "";

    @Option(
            names = "--out",
            paramLabel = "FILE",
            description = "The file to write (default: standard output, which wpilog cannot use).")
    private @Nullable Path out;

    private long jobs;
    private long damaged;
    private long lost;

    @Override
    public Integer call() throws IOException {
        Format chosen = Setting.of("", "--format", format).choice(Format.class);
        if (out == null && console.json()) {
            throw new IllegalArgumentException(
                    "--json needs --out, since standard output can hold only one of the two");
        }
        if (out == null && chosen == Format.WPILOG) {
            throw new IllegalArgumentException("--format wpilog is binary, so it needs a file: add --out run.wpilog");
        }
        JournalSurvey.requireReadable(journal.path, journal.run);
        if (out == null) {
            export(chosen, console.out());
        } else {
            if (chosen == Format.WPILOG) {
                OutputFile.writeBytes(out, bytes -> export(new WpilogExporter(bytes)));
            } else {
                OutputFile.write(out, writer -> export(chosen, writer));
            }
            console.line("Wrote " + Numbers.count(jobs, "job") + " to " + out);
            console.result(JsonParts.losses(damaged, lost).put("jobs", jobs).put("out", out.toString()));
        }
        if (damaged + lost > 0) {
            console.warn(Numbers.count(damaged + lost, "record") + " of the journal are damaged, lost or trimmed");
        }
        return 0;
    }

    private void export(Format chosen, Writer writer) throws IOException {
        export(
                switch (chosen) {
                    case CSV -> new CsvExporter(writer, this::read);
                    case JSONL -> new JsonLinesExporter(writer);
                    case PERFETTO -> new PerfettoExporter(writer);
                    case ADVANTAGESCOPE -> new AdvantageScopeExporter(writer);
                    case WPILOG -> throw new IllegalStateException("wpilog is not text");
                });
        writer.flush();
    }

    private void read(JournalVisitor reader) {
        Optional<ReplayBeside> replay = beside.replay();
        JournalReader.read(
                journal.path,
                journal.run,
                replay.map(each -> each.before(reader)).orElse(reader));
        replay.ifPresent(ReplayBeside::requirePaths);
    }

    private void export(Exporter exporter) {
        read(exporter);
        exporter.finish();
        jobs = exporter.jobs;
        damaged = exporter.damagedRecords;
        lost = exporter.lostRecords;
    }
}
