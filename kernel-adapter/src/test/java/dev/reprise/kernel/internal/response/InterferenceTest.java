package dev.reprise.kernel.internal.response;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class InterferenceTest {
    @Test
    void workThatMayArriveLateCanComeTwiceInLessThanAPeriod() {
        Interference punctual = new Interference(ResponseAnalysis.NO_FAULTS);
        punctual.add(100, 0, 20);
        Interference late = new Interference(ResponseAnalysis.NO_FAULTS);
        late.add(100, 40, 20);
        assertThat(List.of(punctual.response(50, 1_000), late.response(50, 1_000)))
                .containsExactly(70L, 90L);
    }

    @Test
    void eachFaultIntervalCostsTheLongestRecoveryAlone() {
        Interference core = new Interference(60);
        core.addRecovery(15, 0);
        core.addRecovery(5, 0);
        assertThat(List.of(core.response(45, 1_000), core.response(46, 1_000))).containsExactly(60L, 76L);
    }

    @Test
    void aResponsePastItsLimitOrOnAFullCoreIsTooLong() {
        Interference core = new Interference(ResponseAnalysis.NO_FAULTS);
        core.add(100, 0, 50);
        assertThat(List.of(core.response(60, 160), core.response(60, 159)))
                .containsExactly(160L, Interference.TOO_LONG);
        core.add(100, 0, 50);
        assertThat(core.response(1, Long.MAX_VALUE / 32)).isEqualTo(Interference.TOO_LONG);
    }
}
