package dev.reprise.cli.postmortem;

import java.nio.file.Path;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Which journal a command reads. */
final class JournalArguments {
    @Parameters(
            index = "0",
            paramLabel = "JOURNAL",
            description = "A journal's directory, or one run or segment of it.")
    Path path = Path.of("");

    @Option(names = "--run", paramLabel = "N", description = "Only this run (default: all).")
    int run;
}
