package dev.reprise.kernel.internal.linux;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reprise.Health;
import dev.reprise.Heartbeat;
import dev.reprise.internal.base.text.Names;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** systemd's protocol of notification: lines of text, in datagrams to a socket of this machine that the environment names. One thread. */
public final class Systemd implements Heartbeat {
    private static final Duration WITHOUT_WATCHDOG = Duration.ofSeconds(1);
    private static final int BEATS_EACH_TIMEOUT = 4;

    private final @Nullable LocalDatagrams socket;
    private final Duration interval;
    private Health.@Nullable Role told;

    private Systemd(@Nullable LocalDatagrams socket, Duration interval) {
        this.socket = socket;
        this.interval = interval;
    }

    public static Systemd of(Map<String, String> environment) {
        String name = environment.getOrDefault("NOTIFY_SOCKET", "");
        String micros = environment.get("WATCHDOG_USEC");
        if (name.isEmpty()) {
            return new Systemd(null, WITHOUT_WATCHDOG);
        } else if (!LocalDatagrams.isName(name)) {
            throw new IllegalArgumentException(
                    "NOTIFY_SOCKET must be an absolute path or begin with @, in at most 107 bytes, but is " + name);
        } else if (micros != null && !micros.matches("[1-9]\\d{0,14}")) {
            throw new IllegalArgumentException(
                    "WATCHDOG_USEC must be a positive number of microseconds, but is " + micros);
        }
        return new Systemd(
                new LocalDatagrams(name),
                micros == null
                        ? WITHOUT_WATCHDOG
                        : Duration.ofNanos(1_000 * Long.parseLong(micros) / BEATS_EACH_TIMEOUT));
    }

    @Override
    public Duration interval() {
        return interval;
    }

    @Override
    public void beat(Health.Role role) throws IOException {
        send((told == null ? "READY=1\n" : "") + (role == told ? "" : "STATUS=" + Names.of(role) + '\n')
                + "WATCHDOG=1\n");
        told = role;
    }

    @Override
    public void end() throws IOException {
        send("STOPPING=1\n");
    }

    private void send(String lines) throws IOException {
        if (socket != null) {
            socket.send(lines.getBytes(UTF_8));
        }
    }
}
