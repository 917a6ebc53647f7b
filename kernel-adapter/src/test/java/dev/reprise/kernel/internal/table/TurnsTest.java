package dev.reprise.kernel.internal.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class TurnsTest {
    private final ReleaseClaims turns = new ReleaseClaims(List.of(Duration.ofNanos(10)));

    @Test
    void aReleaseIsServedOnceAndNeverDuringTheOneBefore() {
        assertThat(turns.take(0, 0)).isTrue();
        assertThat(turns.take(0, 10)).isFalse();
        turns.end(0);
        assertThat(turns.take(0, 0)).isFalse();
        assertThat(turns.take(0, 10)).isTrue();
        assertThat(turns.skipped(0)).isZero();
    }

    @Test
    void eachReleaseThatNoThreadServedCountsOnce() {
        turns.skip(0, 20);
        turns.skip(0, 20);
        turns.skip(0, 10);
        assertThat(turns.take(0, 50)).isTrue();
        assertThat(turns.skipped(0)).isEqualTo(5);
    }

    @Test
    void aJobIsWaitedForOnlyOnceTheOneBeforeItHasEnded() {
        assertThat(List.of(turns.isAboutToEnd(0, -10), turns.isAboutToEnd(0, 9), turns.isAboutToEnd(0, 10)))
                .containsExactly(false, true, false);
        turns.take(0, 0);
        assertThat(List.of(turns.isAboutToEnd(0, 0), turns.isAboutToEnd(0, 10))).containsExactly(true, false);
        turns.end(0);
        assertThat(List.of(turns.isAboutToEnd(0, 0), turns.isAboutToEnd(0, 10))).containsExactly(false, true);
    }
}
