package dev.reprise.kernel;

import dev.reprise.Heartbeat;
import dev.reprise.kernel.internal.linux.Systemd;
import dev.reprise.kernel.internal.linux.WatchdogDevice;
import java.nio.file.Path;
import java.time.Duration;

/** Heartbeats for Linux, to give to {@code RecoveryAgent.Builder.heartbeat}. Any thread may make one, and each serves one agent. */
public final class Heartbeats {
    private Heartbeats() {}

    /**
     * Tells systemd {@code READY=1} at the first verdict, and then {@code WATCHDOG=1} four times in each {@code WatchdogSec}, with this
     * process's role as its status. A standby does so too. Outside a unit of {@code Type=notify} it does nothing.
     *
     * @throws IllegalArgumentException if {@code NOTIFY_SOCKET} or {@code WATCHDOG_USEC} is not as systemd sets it, or nothing could ever be sent
     */
    public static Heartbeat systemd() {
        return Systemd.of(System.getenv());
    }

    /**
     * Feeds a watchdog device, such as {@code /dev/watchdog}, which <em>restarts the machine</em> once verdicts stop. It is opened at the
     * first verdict, so a standby leaves it alone. Closing the agent disarms it, where the driver allows that.
     *
     * @param interval well within the device's timeout
     * @throws IllegalArgumentException if there is no such file, or it may not be written
     */
    public static Heartbeat watchdogDevice(Path device, Duration interval) {
        return new WatchdogDevice(device, interval);
    }
}
