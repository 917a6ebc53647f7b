package dev.reprise.kernel;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.jna.Library;
import com.sun.jna.Native;
import dev.reprise.Health;
import dev.reprise.Heartbeat;
import dev.reprise.kernel.internal.linux.Systemd;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Only against sockets and plain files that the test makes. */
@Timeout(60)
class HeartbeatsTest {
    @TempDir
    Path directory;

    /** The receiving end, which the JDK lacks too. */
    public interface Sockets extends Library {
        int socket(int domain, int type, int protocol);

        int bind(int socket, byte[] address, int bytes);

        int recv(int socket, byte[] buffer, int bytes, int flags);

        int close(int socket);
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void systemdHearsOfReadinessOfEachNewRoleAndOfTheEnd() throws IOException {
        Sockets libc = Native.load("c", Sockets.class);
        for (String name : List.of(directory.resolve("notify").toString(), "@reprise-test-" + UUID.randomUUID())) {
            int socket = bind(libc, name);
            Heartbeat systemd = Systemd.of(Map.of("NOTIFY_SOCKET", name, "WATCHDOG_USEC", "2000000"));
            assertThat(systemd.interval()).hasMillis(500);
            systemd.beat(Health.Role.STANDBY);
            systemd.beat(Health.Role.STANDBY);
            systemd.beat(Health.Role.ALONE);
            systemd.end();
            Systemd.of(Map.of("NOTIFY_SOCKET", name, "WATCHDOG_USEC", "2000000"))
                    .beat(Health.Role.ALONE);
            byte[] buffer = new byte[256];
            assertThat(Stream.generate(
                                    () -> new String(buffer, 0, libc.recv(socket, buffer, buffer.length, 0x40), UTF_8))
                            .limit(5))
                    .containsExactly(
                            "READY=1\nSTATUS=standby\nWATCHDOG=1\n",
                            "WATCHDOG=1\n",
                            "STATUS=alone\nWATCHDOG=1\n",
                            "STATUS=closed\nWATCHDOG_USEC=0\n",
                            "WATCHDOG_USEC=2000000\nREADY=1\nSTATUS=alone\nWATCHDOG=1\n");
            libc.close(socket);
            assertThatThrownBy(systemd::end).isInstanceOf(IOException.class).hasMessageContaining(name);
            assertThatThrownBy(() -> Systemd.of(Map.of("NOTIFY_SOCKET", name)))
                    .hasMessageContainingAll("would never hear", name);
        }
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void systemdHearsOfStoppingOnlyWhenTheProcessStops() throws Exception {
        Sockets libc = Native.load("c", Sockets.class);
        String name = directory.resolve("notify").toString();
        int socket = bind(libc, name);
        Process process = new ProcessBuilder(
                        System.getProperty("java.home") + "/bin/java",
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        HeartbeatsTest.class.getName(),
                        name)
                .start();
        byte[] buffer = new byte[256];
        assertThat(new String(buffer, 0, libc.recv(socket, buffer, buffer.length, 0), UTF_8))
                .isEqualTo("STATUS=closed\n");
        process.getOutputStream().close();
        assertThat(process.waitFor()).isZero();
        assertThat(new String(buffer, 0, libc.recv(socket, buffer, buffer.length, 0x40), UTF_8))
                .isEqualTo("STOPPING=1\n");
        libc.close(socket);
    }

    public static void main(String[] arguments) throws IOException {
        Systemd.of(Map.of("NOTIFY_SOCKET", arguments[0])).end();
        System.in.read();
    }

    private static int bind(Sockets libc, String name) {
        int socket = libc.socket(1, 2, 0);
        byte[] path = name.replaceFirst("^@", "\0").getBytes(UTF_8);
        byte[] address = ByteBuffer.allocate(2 + path.length)
                .order(ByteOrder.nativeOrder())
                .putShort((short) 1)
                .put(path)
                .array();
        assertThat(libc.bind(socket, address, address.length)).isZero();
        return socket;
    }

    @Test
    void anEnvironmentThatIsNotSystemdsIsIgnoredOrNamed() {
        assertThatCode(() -> Systemd.of(Map.of()).beat(Health.Role.ALONE)).doesNotThrowAnyException();
        assertThatThrownBy(() -> Systemd.of(Map.of("NOTIFY_SOCKET", "notify")))
                .hasMessageContaining("NOTIFY_SOCKET must be an absolute path");
        assertThatThrownBy(() -> Systemd.of(Map.of("NOTIFY_SOCKET", directory + "/notify", "WATCHDOG_USEC", "2s")))
                .hasMessageContaining("WATCHDOG_USEC");
        assertThatThrownBy(() -> Systemd.of(Map.of("WATCHDOG_USEC", "2000000")))
                .hasMessageContaining("NOTIFY_SOCKET is not");
    }

    @Test
    void aDeviceIsFedOnlyByTheActiveProcessAndDisarmedAtTheEnd() throws IOException {
        Path file = Files.createFile(directory.resolve("device"));
        Heartbeat device = Heartbeats.watchdogDevice(file, Duration.ofSeconds(1));
        device.beat(Health.Role.STANDBY);
        device.end();
        assertThat(file).isEmptyFile();
        device.beat(Health.Role.ALONE);
        device.beat(Health.Role.ACTIVE);
        device.end();
        assertThat(file).hasContent("..V");
    }

    @Test
    void aMissingDeviceIsRefusedAndNotMade() {
        Path missing = directory.resolve("missing");
        assertThatThrownBy(() -> Heartbeats.watchdogDevice(missing, Duration.ofSeconds(1)))
                .hasMessageContaining("missing does not exist");
        assertThat(missing).doesNotExist();
    }

    @Test
    void systemdAcceptsTheSampleUnit() throws Exception {
        Path analyze = Path.of("/usr/bin/systemd-analyze");
        assumeTrue(Files.isExecutable(analyze), "systemd-analyze is not installed");
        String unit = Files.readString(Path.of(System.getProperty("reprise.root"), "config", "reprise-pair@.service"));
        Path copy = Files.writeString(
                directory.resolve("reprise-pair@a.service"),
                unit.replace("/usr/bin/java", System.getProperty("java.home") + "/bin/java"));
        Process verify = new ProcessBuilder(analyze.toString(), "verify", "--man=no", copy.toString())
                .redirectErrorStream(true)
                .start();
        assertThat(new String(verify.getInputStream().readAllBytes(), UTF_8)).doesNotContain("reprise-pair");
        assertThat(verify.waitFor()).isZero();
    }
}
