package dev.reprise.postmortem.internal.export;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TreeKeysTest {
    @Test
    void onlyTheStepsOfAPathMakeLevels() {
        assertThat(TreeKeys.ofSignal("modules[0].angle")).isEqualTo("modules/0/angle");
        assertThat(TreeKeys.ofSignal("gains[1.5/s].p")).isEqualTo("gains/1.5_s/p");
        assertThat(TreeKeys.ofTask("arm/left.1")).isEqualTo("/arm_left.1/");
    }
}
