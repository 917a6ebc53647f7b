package dev.reprise.postmortem.internal.results;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.injection.internal.campaign.Key;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CellLabelTest {
    @Test
    void aNumberOrASwitchIsToldWithItsKey() {
        List<Key> swept = List.of(Key.WORKLOAD, Key.ACTIVATION, Key.EVERY_CORE, Key.PATTERN, Key.GUARD_ACTIVATION);
        Map<Key, String> values = Map.of(
                Key.WORKLOAD,
                "brake",
                Key.ACTIVATION,
                "0.01",
                Key.EVERY_CORE,
                "true",
                Key.PATTERN,
                "false",
                Key.GUARD_ACTIVATION,
                "none");
        assertThat(CellLabel.of(swept, values::get)).isEqualTo("brake · activation 0.01 · every-core");
    }

    @Test
    void aCellWithAllItsSwitchesOffStillHasAName() {
        assertThat(CellLabel.of(List.of(Key.FRAMES, Key.PATTERN), key -> "false"))
                .isEqualTo("without frames or pattern");
    }
}
