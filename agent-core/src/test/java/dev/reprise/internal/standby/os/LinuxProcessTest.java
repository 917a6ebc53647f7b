package dev.reprise.internal.standby.os;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
@Timeout(30)
class LinuxProcessTest {
    private Process child;

    @AfterEach
    void end() {
        child.destroyForcibly();
    }

    @Test
    void aProcessThatMerelyHasTheSameIdIsNotKilled() throws Exception {
        child = new ProcessBuilder("cat").start();
        LinuxProcess earlier = new LinuxProcess(LinuxProcess.of(child.toHandle()).identity - 1);
        assertThat(earlier.pid()).isEqualTo(child.pid());
        assertThat(earlier.cannotRun()).isTrue();
        earlier.kill();
        child.getOutputStream().close();
        assertThat(child.waitFor()).isZero();
    }

    @Test
    void aStoppedProcessCanRunAgainUntilItIsKilled(@TempDir Path directory) throws Exception {
        // Its name imitates the fields that follow a name.
        Path shell = Files.copy(Path.of("/bin/sh"), directory.resolve("a) Z 1 2 3"));
        child = new ProcessBuilder(shell.toString(), "-c", "echo; kill -STOP $$").start();
        child.getInputStream().read();
        LinuxProcess peer = LinuxProcess.of(child.toHandle());
        assertThat(peer.cannotRun()).isFalse();
        assertThat(peer.hasEnded()).isFalse();
        peer.kill();
        assertThat(child.waitFor()).isEqualTo(128 + 9);
        assertThat(peer.cannotRun()).isTrue();
        assertThat(peer.hasEnded()).isTrue();
    }

    @Test
    void aDeadProcessThatNobodyHasReapedCannotRun() throws Exception {
        child = new ProcessBuilder("sh", "-c", "sleep 30 & echo $!; exec cat").start();
        long id = Long.parseLong(child.inputReader(UTF_8).readLine());
        LinuxProcess peer = LinuxProcess.of(ProcessHandle.of(id).orElseThrow());
        child.getOutputStream().write('\n');
        child.getOutputStream().flush();
        child.inputReader(UTF_8).readLine();
        peer.kill();
        while (!peer.hasEnded()) {
            Thread.sleep(1);
        }
        assertThat(Files.readString(Path.of("/proc", String.valueOf(id), "status")))
                .contains("zombie");
        assertThat(peer.cannotRun()).isTrue();
    }
}
