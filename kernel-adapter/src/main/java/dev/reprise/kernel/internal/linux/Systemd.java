package dev.reprise.kernel.internal.linux;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reprise.Health;
import dev.reprise.Heartbeat;
import dev.reprise.internal.base.text.Log;
import dev.reprise.internal.base.text.Names;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** systemd's protocol of notification: lines of text, in datagrams to a socket of this machine that the environment names. One thread. */
public final class Systemd implements Heartbeat {
    private static final Duration WITHOUT_WATCHDOG = Duration.ofSeconds(1);
    private static final int BEATS_EACH_TIMEOUT = 4;
    private static final String STOPPING = "STOPPING=1\n";

    /** The sockets whose watchdog an agent's end has switched off. Each is told when the JVM stops. */
    private static final Set<String> DISARMED = ConcurrentHashMap.newKeySet();

    private final String name;
    private final @Nullable LocalDatagrams socket;

    /** 0 if the unit has no watchdog. */
    private final long timeoutMicros;

    private Health.@Nullable Role told;

    private Systemd(String name, long timeoutMicros) {
        this.name = name;
        this.timeoutMicros = timeoutMicros;
        socket = name.isEmpty() ? null : new LocalDatagrams(name);
    }

    public static Systemd of(Map<String, String> environment) {
        String name = environment.getOrDefault("NOTIFY_SOCKET", "");
        String micros = environment.get("WATCHDOG_USEC");
        if (name.isEmpty() && micros != null) {
            throw new IllegalArgumentException(
                    "WATCHDOG_USEC is set, but NOTIFY_SOCKET is not, so systemd would never hear a beat; pass it on to the JVM");
        } else if (name.isEmpty()) {
            return new Systemd(name, 0);
        } else if (!LocalDatagrams.isName(name)) {
            throw new IllegalArgumentException(
                    "NOTIFY_SOCKET must be an absolute path or begin with @, in at most 107 bytes, but is " + name);
        } else if (micros != null && !micros.matches("[1-9]\\d{0,14}")) {
            throw new IllegalArgumentException(
                    "WATCHDOG_USEC must be a positive number of microseconds, but is " + micros);
        }
        try {
            new LocalDatagrams(name).probe();
        } catch (IOException e) {
            throw new IllegalArgumentException(
                    "systemd would never hear a beat, since " + e.getMessage()
                            + "; let this process reach its NOTIFY_SOCKET",
                    e);
        } catch (LinkageError e) {
            throw new IllegalArgumentException(
                    "systemd would never hear a beat, since JNA cannot load its native library; set -Djna.tmpdir to a directory that is not mounted noexec",
                    e);
        }
        return new Systemd(name, micros == null ? 0 : Long.parseLong(micros));
    }

    @Override
    public Duration interval() {
        return timeoutMicros == 0 ? WITHOUT_WATCHDOG : Duration.ofNanos(1_000 * timeoutMicros / BEATS_EACH_TIMEOUT);
    }

    @Override
    public void beat(Health.Role role) throws IOException {
        String rearm = told == null && timeoutMicros != 0 && DISARMED.contains(name)
                ? "WATCHDOG_USEC=" + timeoutMicros + '\n'
                : "";
        send(rearm + (told == null ? "READY=1\n" : "") + (role == told ? "" : "STATUS=" + Names.of(role) + '\n')
                + "WATCHDOG=1\n");
        told = role;
    }

    /** systemd kills a process that does not stop after {@code STOPPING=1}, so one that only closes an agent must not say so. */
    @Override
    public void end() throws IOException {
        try {
            Thread hook = new Thread(this::sayStopping, "reprise-stopping");
            Runtime.getRuntime().addShutdownHook(hook);
            if (socket == null || !DISARMED.add(name)) {
                Runtime.getRuntime().removeShutdownHook(hook);
            }
        } catch (IllegalStateException e) {
            // The JVM is shutting down.
            send(STOPPING);
            return;
        }
        send("STATUS=closed\n" + (timeoutMicros == 0 ? "" : "WATCHDOG_USEC=0\n"));
    }

    private void sayStopping() {
        try {
            send(STOPPING);
        } catch (IOException e) {
            Log.of(Heartbeat.class).debug("systemd was not told of the end: {}", e);
        }
    }

    private void send(String lines) throws IOException {
        if (socket != null) {
            socket.send(lines.getBytes(UTF_8));
        }
    }
}
