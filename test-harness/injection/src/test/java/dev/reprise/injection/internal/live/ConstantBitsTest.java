package dev.reprise.injection.internal.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class ConstantBitsTest {
    record Gains(int order, double kP, float trim, long ticks) {}

    static final class Limits {
        final float most;

        Limits(float most) {
            this.most = most;
        }
    }

    @Test
    void strikesEachNumberOfRecordsClassesAndMaps() {
        Gains gains = new Gains(2, 1.5, 0.25f, 8);
        Limits limits = new Limits(3);
        List<ConstantBits> all =
                ConstantBits.of(Map.of("BY_MODE", new TreeMap<>(Map.of("fast", gains, "slow", limits))));

        all.forEach(number -> number.flip(number.bits() - 1));

        assertThat(gains).isEqualTo(new Gains(Integer.MIN_VALUE + 2, -1.5, -0.25f, Long.MIN_VALUE + 8));
        assertThat(limits.most).isEqualTo(-3);
        assertThat(all).extracting(ConstantBits::name).contains("BY_MODE[fast].trim", "BY_MODE[slow].most");
    }
}
