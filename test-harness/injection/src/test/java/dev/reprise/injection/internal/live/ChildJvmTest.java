package dev.reprise.injection.internal.live;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ChildJvmTest {
    @Test
    void aChildStartsWithAFlagThatItsParentIgnored() throws Exception {
        List<String> flags = ChildJvm.passedOn(List.of(
                "-Xmx1g",
                "-XX:+IgnoreUnrecognizedVMOptions",
                "--sun-misc-of-a-later-jdk=allow",
                "--enable-native-access=ALL-UNNAMED"));
        assertThat(flags).contains("--enable-native-access=ALL-UNNAMED").doesNotContain("-Xmx1g");

        List<String> command = new ArrayList<>(flags);
        command.add(0, Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.add("-version");
        Process java = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(java.getInputStream().readAllBytes(), UTF_8);
        assertThat(java.waitFor()).as(output).isZero();
    }
}
