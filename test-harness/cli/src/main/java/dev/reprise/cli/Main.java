package dev.reprise.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.reprise.CommissioningException;
import dev.reprise.cli.analyze.AnalyzeCommand;
import dev.reprise.cli.campaign.InjectCommand;
import dev.reprise.cli.campaign.MergeCommand;
import dev.reprise.cli.demo.DemoCommand;
import dev.reprise.cli.machine.BenchCommand;
import dev.reprise.cli.machine.QuarantineCommand;
import dev.reprise.cli.machine.SelfTestCommand;
import dev.reprise.cli.plan.PlanCommand;
import dev.reprise.cli.postmortem.ExportCommand;
import dev.reprise.cli.postmortem.ReplayCommand;
import dev.reprise.cli.postmortem.ReportCommand;
import dev.reprise.cli.reproduce.ReproduceCommand;
import dev.reprise.internal.text.TextFile;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point. Exit status: 0 done; 1 a negative finding; 2 bad input, with one message and no stack trace. */
@Command(
        name = "reprise",
        description = "Keeps a wrong number away from an actuator when the processor misbehaves.",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        versionProvider = Main.Version.class,
        usageHelpWidth = 110,
        footer = "%nExample:%n  reprise demo",
        subcommands = {
            DemoCommand.class, InjectCommand.class, MergeCommand.class, PlanCommand.class, AnalyzeCommand.class,
                    ReproduceCommand.class,
            ReplayCommand.class, ReportCommand.class, ExportCommand.class, SelfTestCommand.class,
                    QuarantineCommand.class, BenchCommand.class
        })
public final class Main {
    private static final int BAD_INPUT = 2;

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "reprise "
                        + Objects.requireNonNullElse(
                                Main.class.getPackage().getImplementationVersion(), "(not packaged)")
            };
        }
    }

    private Main() {}

    public static void main(String[] arguments) {
        Quiet.libraries();
        System.exit(run(writer(System.out), writer(System.err), arguments));
    }

    static int run(PrintWriter out, PrintWriter err, String... arguments) {
        CommandLine command = new CommandLine(new Main());
        AnalyzeCommand.addModels(requireNonNull(command.getSubcommands().get("analyze")));
        command.setOut(out).setErr(err).setExpandAtFiles(false);
        command.setParameterExceptionHandler((problem, given) -> {
            err.println("reprise: " + problem.getMessage());
            CommandLine.UnmatchedArgumentException.printSuggestions(problem, err);
            err.println("See: " + problem.getCommandLine().getCommandSpec().qualifiedName() + " --help");
            return BAD_INPUT;
        });
        command.setExecutionExceptionHandler((failure, line, parsed) -> {
            err.println("reprise: " + message(failure));
            return BAD_INPUT;
        });
        int status = command.execute(arguments.length == 0 ? new String[] {"--help"} : arguments);
        out.flush();
        err.flush();
        return status;
    }

    /** Anything else is a bug, and keeps its stack trace. */
    private static String message(Exception failure) throws Exception {
        Throwable cause = failure instanceof UncheckedIOException ? failure.getCause() : failure;
        if (cause instanceof IOException trouble) {
            return TextFile.describe(trouble, "a file");
        } else if (failure instanceof IllegalArgumentException
                || failure instanceof CommissioningException
                || failure instanceof IllegalStateException) {
            return String.valueOf(failure.getMessage());
        }
        throw failure;
    }

    private static PrintWriter writer(PrintStream stream) {
        return new PrintWriter(new BufferedWriter(new OutputStreamWriter(stream, UTF_8)), true);
    }
}
