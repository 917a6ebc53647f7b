package dev.reprise.internal.standby;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FailureDetectorTest {
    private static final long MILLI = 1_000_000;

    private final FailureDetector silence =
            new FailureDetector(100 * MILLI, 2 * MILLI, List.of(10 * MILLI, 1_010 * MILLI));
    private final FailureDetector.Watched fast = silence.tasks.get(0);
    private final FailureDetector.Watched slow = silence.tasks.get(1);
    private long pulse;
    private long job;
    private boolean closing;
    private FailureDetector.Finding finding = FailureDetector.Finding.ALIVE;

    /** The milliseconds until the peer is given up, or -1 if it is not within a minute. */
    private long millisUntilGivenUp(boolean pulsing, boolean asking, FailureDetector.Watched... beating) {
        for (int millis = 2; millis < 60_000; millis += 2) {
            pulse += pulsing ? 1 : 0;
            Stream.of(beating).forEach(task -> task.beat = Beat.RUNNING.at(job++));
            fast.asked += asking && millis % 10 == 0 ? 1 : 0;
            slow.asked += asking && millis % 1_000 == 2 ? 1 : 0;
            finding = silence.look(2 * MILLI, pulse, closing);
            if (finding != FailureDetector.Finding.ALIVE) {
                return millis;
            }
        }
        return -1;
    }

    @Test
    void aFrozenPeerIsGivenUpAtTheLimit() {
        assertThat(millisUntilGivenUp(true, true, fast, slow)).isEqualTo(-1);
        assertThat(millisUntilGivenUp(false, true)).isEqualTo(100);
        assertThat(finding).isEqualTo(FailureDetector.Finding.FROZEN);
    }

    @Test
    void soIsOneWhoseOtherTasksLiveOn() {
        millisUntilGivenUp(true, true, fast, slow);
        assertThat(millisUntilGivenUp(true, true, slow)).isEqualTo(100);
        assertThat(finding).isEqualTo(FailureDetector.Finding.STUCK);
    }

    @Test
    void aSlowerTaskHasLonger() {
        millisUntilGivenUp(true, true, fast, slow);
        assertThat(millisUntilGivenUp(true, true, fast)).isEqualTo(3_100);
    }

    @Test
    void aTaskThatIsPausedOrWasNeverStartedOwesNoJob() {
        assertThat(millisUntilGivenUp(true, true, fast)).isEqualTo(-1);
        fast.paused = true;
        fast.beat = Beat.EXPECTED.at(7);
        assertThat(millisUntilGivenUp(true, true)).isEqualTo(-1);
    }

    @Test
    void aPauseGivesAProcessNoLongerToOpenItsDevices() {
        silence.opening = true;
        for (FailureDetector.Watched task : silence.tasks) {
            task.paused = true;
            task.beat = Beat.EXPECTED.at(7);
        }
        assertThat(millisUntilGivenUp(true, true)).isBetween(10_000L, 10_010L);
        assertThat(finding).isEqualTo(FailureDetector.Finding.STUCK);
    }

    @Test
    void nobodyIsKilledWhileNeitherApplicationAsksForJobs() {
        millisUntilGivenUp(true, true, fast);
        assertThat(millisUntilGivenUp(true, false)).isEqualTo(-1);
        assertThat(millisUntilGivenUp(false, false)).as("unless it freezes").isEqualTo(100);
    }

    @Test
    void aStandbyThatStartsItsLoopOnlyWhenActiveStillTakesOver() {
        assertThat(millisUntilGivenUp(true, false))
                .as("before the peer's first job")
                .isEqualTo(-1);
        millisUntilGivenUp(true, false, fast);
        assertThat(millisUntilGivenUp(true, false)).isEqualTo(100);
    }

    @Test
    void aPeerHasTenSecondsForItsFirstJob() {
        assertThat(millisUntilGivenUp(true, true)).isBetween(10_000L, 10_010L);
    }

    @Test
    void andForTheFirstOfATaskThatItHasTakenOver() {
        slow.beat = Beat.EXPECTED.at(7);
        assertThat(millisUntilGivenUp(true, true, fast)).isBetween(10_000L, 10_010L);
    }

    @Test
    void andToClose() {
        millisUntilGivenUp(true, true, fast, slow);
        closing = true;
        assertThat(millisUntilGivenUp(true, true)).isEqualTo(10_000);
    }

    @Test
    void aPauseOfTheWholeMachineIsNoSilence() {
        millisUntilGivenUp(true, true, fast);
        fast.asked++;
        assertThat(silence.look(5_000 * MILLI, pulse, false)).isEqualTo(FailureDetector.Finding.ALIVE);
    }
}
