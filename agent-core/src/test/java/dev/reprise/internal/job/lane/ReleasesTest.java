package dev.reprise.internal.job.lane;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class ReleasesTest {
    private static final long MILLI = 1_000_000;

    private final Releases releases = new Releases();
    private final int fast = releases.add(MILLI);

    @Test
    void oneLateStartDoesNotMoveThePhaseButTwoDo() {
        assertThat(LongStream.of(0, 1_000, 2_400, 3_000, 4_400, 5_400)
                        .map(micros -> releases.started(fast, micros * 1_000) / 1_000))
                .containsExactly(1_000L, 2_000L, 3_000L, 4_000L, 5_000L, 6_400L);
    }

    @Test
    void afterAMissedReleaseTheNextIsAPeriodAway() {
        releases.started(fast, 0);
        assertThat(releases.started(fast, 5 * MILLI)).isEqualTo(6 * MILLI);
    }

    @Test
    void theNextIsTheEarliestOfAnyTaskThatIsNotOverdue() {
        int slow = releases.add(MILLI * 3 / 2);
        releases.started(slow, 0);
        assertThat(releases.started(fast, MILLI)).isEqualTo(MILLI * 3 / 2);
        assertThat(releases.started(fast, 2 * MILLI)).isEqualTo(3 * MILLI);
    }

    @Test
    void whatAHostAnnouncesHoldsForOneJob() {
        releases.announce(fast, 7);
        assertThat(List.of(releases.started(fast, 0), releases.started(fast, MILLI)))
                .containsExactly(7L, 2 * MILLI);
    }
}
