package dev.reprise.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.Platform;
import dev.reprise.cli.machine.Screening;
import dev.reprise.internal.selftest.SelfTest;
import dev.reprise.internal.selftest.units.NativeUnits;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A screening that did not reach a core is neither a pass nor that core's failure. */
class SelfTestCommandTest {
    @Test
    void whereNoThreadCanBePinnedItSaysWhyAndPassesNoCore() throws IOException, InterruptedException {
        ProcessBuilder command =
                Run.process("selftest", "--duration", "50ms", "--json").redirectErrorStream(true);
        // As where the temporary directory is mounted noexec.
        command.environment().put("JDK_JAVA_OPTIONS", "-Djna.nounpack=true -Djna.nosys=true");
        Process process = command.start();
        assertThat(new String(process.getInputStream().readAllBytes(), UTF_8))
                .contains("no core can be screened", "the system calls are out of reach")
                .doesNotContain("passed");
        assertThat(process.waitFor()).isEqualTo(2);
    }

    @Test
    void aCoreThatCannotBeReachedOrThatTheThreadLeavesIsIncomplete() {
        Platform platform = new Platform() {
            private int looks;
            private long now;

            @Override
            public int[] cores() {
                return new int[] {0, 1, 2};
            }

            @Override
            public boolean moveTo(int core) {
                return core != 1;
            }

            @Override
            public boolean isOn(int core) {
                return core == 0 || ++looks < 3;
            }

            @Override
            public long nanoTime() {
                return ++now;
            }
        };
        List<Screening.Finding> findings = Screening.of(platform, new NativeUnits(), 30, done -> {});
        assertThat(findings)
                .extracting(Screening.Finding::result)
                .containsExactly(Screening.Result.PASSED, Screening.Result.INCOMPLETE, Screening.Result.INCOMPLETE);
        assertThat(findings.get(2).operations()).isEqualTo(2L * SelfTest.OPERATIONS);
    }
}
