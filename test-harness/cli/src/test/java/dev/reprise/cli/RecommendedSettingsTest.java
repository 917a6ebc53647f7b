package dev.reprise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.FaultProfile;
import dev.reprise.Guard;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.config.Configuration;
import dev.reprise.injection.internal.trial.Rig;
import dev.reprise.injection.internal.workload.Thermal;
import dev.reprise.internal.base.text.Durations;
import dev.reprise.internal.host.Host;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The settings with which a report ends, read back as an application would read them. */
class RecommendedSettingsTest {
    private static final Duration PERIOD = Duration.ofMillis(1);
    private static final String NAME = "heat: \"left\" #1";
    private static final FaultProfile STORMY = FaultProfile.DEFAULT
            .withTransientInterval(Duration.ofNanos(300_000))
            .withTransientActive(Duration.ofNanos(200));

    @TempDir
    private Path directory;

    /** One task's run with no fault. */
    private Path journal(FaultProfile prior, Guard guard) {
        Path journal = directory.resolve("journal");
        Task<Thermal> task = Task.of(NAME, Thermal::new)
                .period(PERIOD)
                .guard(guard)
                .sense(law -> Arrays.fill(law.measured, 300))
                .build();
        Rig rig = Rig.of(1, agent -> agent.prior(prior, 100), task);
        Host host = rig.newAgent(
                agent -> agent.journal(journal).estimatesFile(directory.resolve(guard + "-" + prior.hashCode())));
        try (RecoveryAgent agent = host.agent()) {
            IntStream.range(0, 5).forEach(job -> agent.run(task));
        }
        return journal;
    }

    private String settings(Path journal, int run) throws IOException {
        return Run.json("report", journal, "--run", run, "--out", directory.resolve("report.html"))
                .get("recommended_settings")
                .asText();
    }

    private Task<Thermal> taskUnder(String settings) throws IOException {
        return Configuration.read(Files.writeString(directory.resolve("agent.yaml"), settings))
                .task(Task.of(NAME, Thermal::new).period(PERIOD).checkpointInterval(999));
    }

    private static Duration time(String settings, String key) {
        return Durations.parse(settings.replaceAll("(?s).*\\n *" + key + ": (\\S+).*", "$1"));
    }

    @Test
    void frequentTransientsCallForCheckpoints() throws IOException {
        journal(FaultProfile.DEFAULT, Guard.ON_ERROR);
        Path journal = journal(STORMY, Guard.ON_ERROR);
        String calm = settings(journal, 1);
        String stormy = settings(journal, 2);
        assertThat(taskUnder(calm).checkpointInterval()).isZero();
        assertThat(taskUnder(stormy).checkpointInterval()).isBetween(2, Thermal.STEPS / 2);
        assertThat(time(stormy, "test-period")).as("no test finds a transient").isEqualTo(time(calm, "test-period"));
        assertThat(time(calm, "transient-interval")).isEqualTo(Duration.ofHours(1));
        assertThat(time(stormy, "transient-active")).isEqualTo(Duration.ofNanos(200));
    }

    /** The best period between inspections goes with the square root of the time between failures. */
    @Test
    void lastingFaultsAHundredTimesAsFrequentCallForTenTimesTheTests() throws IOException {
        FaultProfile rare = FaultProfile.DEFAULT
                .withIntermittentInterval(Duration.ofDays(30_000))
                .withPermanentInterval(Duration.ofHours(1_000));
        journal(rare, Guard.ON_ERROR);
        Path journal = journal(rare.withPermanentInterval(Duration.ofHours(10)), Guard.ON_ERROR);
        assertThat((double) time(settings(journal, 1), "test-period").toNanos()
                        / time(settings(journal, 2), "test-period").toNanos())
                .isBetween(9.0, 11.0);
    }

    @Test
    void whereEveryJobIsGuardedTheTestPeriodStays() throws IOException {
        assertThat(time(settings(journal(STORMY, Guard.ALWAYS), 1), "test-period"))
                .isEqualTo(Duration.ofSeconds(1));
    }

    @Test
    void thePriorIsWhatTheRunLearnedAndThePageEndsWithIt() throws IOException {
        Run.json(
                "inject",
                "--workload",
                "thermal",
                "--fault",
                "permanent",
                "--aimed",
                "--guard",
                "always",
                "--unit",
                "float-multiply",
                "--effect",
                "flipped",
                "--idle-tests",
                "--trial",
                0,
                "--out",
                directory);
        String settings = settings(directory.resolve("journal"), 1);
        // One permanent fault, beside the prior's one in 100 hours.
        assertThat(time(settings, "permanent-interval")).isEqualTo(Duration.ofHours(50));
        assertThat(Files.readString(directory.resolve("report.html"))).contains(settings + "</pre>\n</main>");
    }
}
