package dev.reprise.internal.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.Health;
import dev.reprise.Heartbeat;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class HeartbeatSenderTest implements Heartbeat {
    private final List<Long> beats = new ArrayList<>();
    private long now;

    @Override
    public Duration interval() {
        return Duration.ofNanos(10);
    }

    @Override
    public void beat(Health.Role role) {
        beats.add(now);
    }

    @Test
    void itBeatsOnceAnIntervalAndNeverOnOldProgress() {
        HeartbeatSender heartbeatSender = new HeartbeatSender(this, interval().toNanos());

        for (now = 0; now < 100; now++) {

            heartbeatSender.turn(now, (now >= 3 && now < 30) || now == 70, Health.Role.ALONE);
        }
        assertThat(beats).containsExactly(3L, 13L, 23L, 70L);
    }
}
