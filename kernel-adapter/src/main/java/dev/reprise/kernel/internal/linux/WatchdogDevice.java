package dev.reprise.kernel.internal.linux;

import static java.util.Objects.requireNonNull;

import dev.reprise.Health;
import dev.reprise.Heartbeat;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The kernel's watchdog interface: any write feeds it, and a {@code V} before closing disarms it. One thread. */
public final class WatchdogDevice implements Heartbeat {
    private static final long LOOK_NANOS = 5_000_000;
    private static final long PATIENCE_NANOS = 1_000_000_000;

    private final Path device;
    private final Duration interval;
    private @Nullable OutputStream out;

    public WatchdogDevice(Path device, Duration interval) {
        if (!Files.isWritable(device) || Files.isDirectory(device)) {
            throw new IllegalArgumentException("the watchdog device " + device
                    + (Files.exists(device) ? " may not be written by this user" : " does not exist; load its driver"));
        }
        this.device = device;
        this.interval = requireNonNull(interval, "interval");
    }

    @Override
    public Duration interval() {
        return interval;
    }

    @Override
    public void beat(Health.Role role) throws IOException {
        if (role != Health.Role.STANDBY) {
            out = out == null ? open() : out;
            out.write('.');
        } else if (out != null) { // It stays armed for the process that has the work now.
            try (OutputStream open = out) {
                out = null;
                open.write('.');
            }
        }
    }

    /** Opening arms it. That fails until the kernel has closed the files of a process that has just died. */
    private OutputStream open() throws IOException {
        for (long start = System.nanoTime(); ; LockSupport.parkNanos(LOOK_NANOS)) {
            try {
                return Files.newOutputStream(device, StandardOpenOption.WRITE);
            } catch (FileSystemException e) {
                if (System.nanoTime() - start > PATIENCE_NANOS) {
                    throw e;
                }
            }
        }
    }

    @Override
    public void end() throws IOException {
        try (OutputStream open = out) {
            if (open != null) {
                open.write('V');
            }
        } finally {
            out = null;
        }
    }
}
