package dev.reprise.internal.runtime;

import dev.reprise.Health;
import dev.reprise.Heartbeat;
import java.io.IOException;
import java.io.UncheckedIOException;

/** Makes one {@link Heartbeat} beat while there is progress. One thread. */
final class HeartbeatSender {
    /** Progress is looked for this often, so that no beat comes long after the last of it. */
    private static final long LOOK_NANOS = 20_000_000;

    private final Heartbeat heartbeat;
    private final long intervalNanos;

    private long beatAt;
    private boolean hasBeaten;
    private boolean stoodBy;

    HeartbeatSender(Heartbeat heartbeat, long intervalNanos) {
        this.heartbeat = heartbeat;
        this.intervalNanos = intervalNanos;
    }

    /** Returns how long to sleep. */
    long turn(long now, boolean alive, Health.Role role) {
        if (alive && (!hasBeaten || now - beatAt >= intervalNanos || stoodBy != (role == Health.Role.STANDBY))) {
            hasBeaten = true;
            // A device must change hands at once.
            stoodBy = role == Health.Role.STANDBY;
            beatAt = now;
            try {
                heartbeat.beat(role);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return Math.min(intervalNanos, LOOK_NANOS);
    }

    void end() throws IOException {
        heartbeat.end();
    }
}
