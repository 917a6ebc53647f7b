package dev.reprise.internal.state.image;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PathsTest {
    private final Paths paths = new Paths(Sketch.tangle().records());

    @Test
    void namesARecordByTheFirstWayToIt() {
        assertThat(IntStream.range(0, 5)
                        .mapToObj(record -> paths.ofRecord(record).toString()))
                .containsExactly("", "left", "right", "left[0]", "right.keys[0]");
    }

    @Test
    void namesAWordByItsFieldIndexOrKey() {
        assertThat(IntStream.of(1, 5, 7, 11, 13)
                        .mapToObj(word -> paths.ofWord(word).toString()))
                .containsExactly("gain", "left", "left[1]", "right[up]", "left[0].x");
    }

    @Test
    void findsARecordByAnyWayToIt() {
        assertThat(List.of("", "left[0]", "right[up]", "left[0].next"))
                .map(paths::find)
                .containsExactly(0, 3, 3, 1);
        assertThat(List.of("lef", "leftover", "left[1]", "left[2]", "gain"))
                .map(paths::find)
                .containsOnly(-1);
    }

    @Test
    void aLongChainKeepsTwelveStepsAtEachEnd() {
        Paths chain = new Paths(Sketch.chain(5_000).records());
        assertThat(chain.ofRecord(24)).hasToString("left" + ".next".repeat(23));
        assertThat(chain.ofRecord(5_000)).hasToString("left" + ".next".repeat(11) + ".…" + ".next".repeat(12));
    }
}
