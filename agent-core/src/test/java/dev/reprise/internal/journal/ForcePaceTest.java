package dev.reprise.internal.journal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class ForcePaceTest {
    /** The milliseconds, of two seconds, at which it forces. */
    private static List<Long> forces(LongPredicate incidentAt) {
        ForcePace pace = new ForcePace(0);
        return LongStream.range(0, 2_000)
                .filter(millis -> pace.isDue(millis * 1_000_000, incidentAt.test(millis)))
                .boxed()
                .toList();
    }

    @Test
    void aQuietJournalIsForcedWithinEachSecond() {
        assertThat(forces(millis -> false)).containsExactly(900L, 1_800L);
    }

    @Test
    void anIncidentIsForcedAtOnceEvenJustAfterARegularForceAndTheRestOfItsJobSoonAfter() {
        assertThat(forces(millis -> millis == 901)).containsExactly(900L, 901L, 951L, 1_851L);
    }

    @Test
    void aStormOfIncidentsIsForcedTwentyTimesASecond() {
        assertThat(forces(millis -> true)).hasSize(40).startsWith(0L, 50L);
    }
}
