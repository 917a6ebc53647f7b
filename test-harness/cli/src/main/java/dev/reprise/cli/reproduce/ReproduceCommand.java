package dev.reprise.cli.reproduce;

import dev.reprise.cli.io.Console;
import dev.reprise.internal.base.text.Setting;
import dev.reprise.models.internal.experiment.AdaptiveRetryCampaign;
import dev.reprise.models.internal.experiment.Claims;
import dev.reprise.models.internal.experiment.DetectionProcessClaims;
import dev.reprise.models.internal.experiment.FaultLengthCampaign;
import dev.reprise.models.internal.experiment.MultiplierExperiment;
import dev.reprise.models.internal.experiment.RecoveryProceduresClaims;
import dev.reprise.models.internal.experiment.RetryPolicyExperiment;
import dev.reprise.models.internal.experiment.RollbackCampaign;
import dev.reprise.models.internal.experiment.ScheduleExperiment;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code reprise reproduce}. */
@Command(
        name = "reproduce",
        description = "Run a paper's experiment again, and print its values beside ours.",
        footer = "%nExample:%n  reprise reproduce retry-policy")
public final class ReproduceCommand implements Callable<Integer> {
    private enum Experiment {
        RETRY_POLICY,
        PERMANENT_FAULTS,
        RECOVERY_PROCEDURES,
        DETECTION_PROCESS,
        ADAPTIVE_RETRY,
        FAULT_LENGTH,
        ROLLBACK
    }

    @Mixin
    private Console console = new Console();

    @Parameters(
            paramLabel = "EXPERIMENT",
            description =
                    "retry-policy, permanent-faults, recovery-procedures or detection-process; or, in the whole agent, adaptive-retry, fault-length or rollback.")
    private String name = "";

    @Option(
            names = "--faults",
            paramLabel = "N",
            description = "How many faults to draw at each point of a simulation.")
    private @Nullable String faults;

    @Option(names = "--seed", paramLabel = "S", description = "The seed of a simulation (default: 1).")
    private long seed = 1;

    @Override
    public Integer call() throws IOException {
        Claims findings = new Claims(console::lines);
        switch (Setting.of("", "the experiment", name).choice(Experiment.class)) {
            case RETRY_POLICY -> RetryPolicyExperiment.run(findings, faults(30_000), seed);
            case PERMANENT_FAULTS -> {
                new MultiplierExperiment(seed).run(findings, faults(25_000));
                ScheduleExperiment.run(findings, faults(25_000) / 2, seed);
            }
            case RECOVERY_PROCEDURES -> RecoveryProceduresClaims.check(findings);
            case DETECTION_PROCESS -> DetectionProcessClaims.check(findings);
            case ADAPTIVE_RETRY -> AdaptiveRetryCampaign.run(findings, faults(1_000), seed);
            case FAULT_LENGTH -> FaultLengthCampaign.run(findings, faults(10_000), seed);
            case ROLLBACK -> RollbackCampaign.run(findings, faults(10_000), seed);
        }
        findings.lines().forEach(console::lines);
        console.result(findings.json);
        return 0;
    }

    private int faults(int usual) {
        return faults == null ? usual : (int) Setting.of("", "--faults", faults).whole(100, 100_000_000);
    }
}
