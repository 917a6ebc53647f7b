package dev.reprise.injection.internal.live;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.ControlLaw;
import dev.reprise.Output;
import dev.reprise.Tick;
import dev.reprise.injection.internal.campaign.CampaignSpec;
import dev.reprise.internal.base.text.Setting;
import java.io.File;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class FlipCampaignTest {
    /** The law has an input that is an event, and one that it tells from the last by its identity. */
    @Test
    @EnabledOnOs(value = OS.LINUX, architectures = "amd64")
    void aTakeoverWithNoFlipGivesTheJudgeNoWrongOutput() throws IOException {
        CampaignSpec spec = CampaignSpec.of(
                null, Map.of("fault", flag("heap"), "workload", flag("swerve"), "standby", flag("true")));
        try (LiveProcesses pair = new FlipCampaign(spec, spec.cells().get(0)).deploy()) {
            for (int kill = 0; kill < Integer.getInteger("reprise.takeovers", 2); kill++) {
                pair.makeReady(() -> false);
                pair.hurry();
                pair.look();
                pair.active().orElseThrow().close();
                pair.look();
                long last = pair.referee.job() + 50;
                for (long end = System.nanoTime() + 30_000_000_000L;
                        pair.referee.job() < last && pair.referee.wrong == null && System.nanoTime() < end; ) {
                    pair.look();
                }
                assertThat(pair.referee.wrong).isNull();
                assertThat(pair.referee.job()).isGreaterThanOrEqualTo(last);
            }
        }
    }

    /** The second JVM that a test starts has nothing to flip, as one whose code has just been reloaded. */
    public static final class Patchy implements ControlLaw {
        private static final long[] TABLE = isSecondJvm() ? new long[0] : new long[] {1};

        @Output
        long value;

        @Override
        public void step(Tick tick) {
            value = TABLE.length == 0 ? 1 : TABLE[0];
        }

        private static boolean isSecondJvm() {
            File marks = marksOf(ProcessHandle.current().parent().orElseThrow());
            return !new File(marks, "first").mkdir() && new File(marks, "second").mkdir();
        }

        static File marksOf(ProcessHandle test) {
            return new File("target", "jvms-of-" + test.pid()).getAbsoluteFile();
        }
    }

    @Test
    @EnabledOnOs(value = OS.LINUX, architectures = "amd64")
    void oneJvmWithNothingToFlipDoesNotCostTheFlipsSoFar() throws IOException {
        File marks = Patchy.marksOf(ProcessHandle.current());
        assertThat(marks.mkdir()).isTrue();
        CampaignSpec spec = CampaignSpec.of(
                null,
                Map.of(
                        "fault",
                        flag("constant"),
                        "workload",
                        flag(Patchy.class.getName()),
                        "protection",
                        flag("none"),
                        "trials",
                        flag("2")));
        AtomicInteger ended = new AtomicInteger();
        new FlipCampaign(spec, spec.cells().get(0)).run(ended::incrementAndGet);

        assertThat(new File(marks, "second")).exists();
        assertThat(ended).hasValue(2);
    }

    private static Setting flag(String value) {
        return Setting.of("", "", value);
    }
}
