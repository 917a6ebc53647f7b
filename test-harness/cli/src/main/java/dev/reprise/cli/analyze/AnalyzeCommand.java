package dev.reprise.cli.analyze;

import dev.reprise.models.internal.analysis.Analysis;
import dev.reprise.models.internal.analysis.DetectionProcessAnalysis;
import dev.reprise.models.internal.analysis.RecoveryProceduresAnalysis;
import dev.reprise.models.internal.analysis.RetryPolicyAnalysis;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** {@code reprise analyze}, which has a subcommand for each model. */
@Command(
        name = "analyze",
        description = "Evaluate a model, to choose the agent's settings.",
        footer =
                "%nExamples:%n  reprise analyze retry-policy --setup 40%n  reprise analyze detection-process cases.csv")
public final class AnalyzeCommand {
    private AnalyzeCommand() {}

    /** Adds the subcommands, each with a flag for every input of its model. */
    public static void addModels(CommandLine analyze) {
        for (Analysis model :
                List.of(new RetryPolicyAnalysis(), new RecoveryProceduresAnalysis(), new DetectionProcessAnalysis())) {
            CommandSpec spec = CommandSpec.forAnnotatedObject(new ModelCommand(model));
            spec.usageMessage()
                    .description(model.description())
                    .sortOptions(false)
                    .footer("%nExample:%n  reprise analyze " + model.name() + " --from-journal journal");
            model.inputs().forEach((name, example) -> spec.addOption(flag(name, "In the example: " + example + '.')));
            Plot.of(model).ifPresent(plot -> {
                spec.addOption(flag("html", "Plot the " + plot.subject() + " in this file."));
                plot.flags().forEach((name, help) -> spec.addOption(flag(name, help)));
            });
            analyze.addSubcommand(model.name(), spec);
        }
    }

    private static OptionSpec flag(String name, String help) {
        return OptionSpec.builder("--" + name)
                .type(String.class)
                .paramLabel("X")
                .description(help)
                .build();
    }
}
