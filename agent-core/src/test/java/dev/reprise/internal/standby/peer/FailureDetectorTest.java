package dev.reprise.internal.standby.peer;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class FailureDetectorTest {
    private static final long MILLI = 1_000_000;

    private final FailureDetector silence = new FailureDetector(100 * MILLI, 2 * MILLI, 10 * MILLI);
    private long pulse;
    private long beat;
    private long asked;
    private FailureDetector.Finding finding = FailureDetector.Finding.ALIVE;

    /** The milliseconds until the peer is given up, or -1 if it is not within a minute. */
    private long millisUntilGivenUp(boolean pulsing, boolean beating, boolean asking) {
        for (int millis = 2; millis < 60_000; millis += 2) {
            pulse += pulsing ? 1 : 0;
            beat += beating ? 1 : 0;
            asked += asking && millis % 10 == 0 ? 1 : 0;
            finding = silence.look(2 * MILLI, pulse, beat, asked);
            if (finding != FailureDetector.Finding.ALIVE) {
                return millis;
            }
        }
        return -1;
    }

    @Test
    void aFrozenPeerIsGivenUpAtTheLimit() {
        assertThat(millisUntilGivenUp(true, true, true)).isEqualTo(-1);
        assertThat(millisUntilGivenUp(false, false, true)).isEqualTo(100);
        assertThat(finding).isEqualTo(FailureDetector.Finding.FROZEN);
    }

    @Test
    void soIsOneWhoseOtherThreadsLiveOn() {
        millisUntilGivenUp(true, true, true);
        assertThat(millisUntilGivenUp(true, false, true)).isEqualTo(100);
        assertThat(finding).isEqualTo(FailureDetector.Finding.STUCK);
    }

    @Test
    void nobodyIsKilledWhileNeitherApplicationAsksForJobs() {
        millisUntilGivenUp(true, true, true);
        assertThat(millisUntilGivenUp(true, false, false)).isEqualTo(-1);
        assertThat(millisUntilGivenUp(false, false, false))
                .as("unless it freezes")
                .isEqualTo(100);
    }

    @Test
    void aStandbyThatStartsItsLoopOnlyWhenActiveStillTakesOver() {
        assertThat(millisUntilGivenUp(true, false, false))
                .as("before the peer's first job")
                .isEqualTo(-1);
        millisUntilGivenUp(true, true, false);
        assertThat(millisUntilGivenUp(true, false, false)).isEqualTo(100);
    }

    @Test
    void aPeerHasTenSecondsForItsFirstJob() {
        assertThat(millisUntilGivenUp(true, false, true)).isBetween(10_000L, 10_010L);
    }

    @Test
    void aPauseOfTheWholeMachineIsNoSilence() {
        millisUntilGivenUp(true, true, true);
        assertThat(silence.look(5_000 * MILLI, pulse, beat, ++asked)).isEqualTo(FailureDetector.Finding.ALIVE);
    }
}
