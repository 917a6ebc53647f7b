package dev.reprise.cli.campaign;

import static java.util.Objects.requireNonNull;

import dev.reprise.cli.io.Console;
import dev.reprise.cli.io.Jit;
import dev.reprise.injection.internal.campaign.Lab;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code reprise inject}. */
@Command(
        name = "inject",
        description = "Run a fault-injection campaign. A flag with several values, between commas, is a sweep.",
        modelTransformer = CampaignFlags.class,
        sortOptions = false,
        footer =
                "%nExamples:%n  reprise inject config/campaign.yaml --out results%n  reprise inject --workload com.example.Arm --classpath target/classes --guard never,always")
public final class InjectCommand implements Callable<Integer> {

    private static final int SHORT_CAMPAIGN = 10_000;

    @Mixin
    private Console console = new Console();

    @Spec
    private @Nullable CommandSpec command;

    @Parameters(arity = "0..1", paramLabel = "CAMPAIGN.yaml", description = "A file with the same keys as the flags.")
    private @Nullable Path file;

    @Override
    public Integer call() throws IOException {
        CampaignSpec spec = CampaignSpec.of(
                file, CampaignFlags.given(requireNonNull(command).commandLine().getParseResult()));
        if ((double) spec.trials() * spec.cells().size() / spec.shards() <= SHORT_CAMPAIGN) {
            Jit.quickCompilerOnly();
        }
        try (Lab lab = new Lab()) {
            if (spec.trial() >= 0) {
                new SingleTrial(spec, lab).run(console);
            } else {
                new CampaignRun(spec, lab).finish(console).results().publish(console, spec.out());
            }
        }
        return 0;
    }
}
