package dev.reprise.internal.state.image;

import static dev.reprise.internal.state.image.Sketch.LAW;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class GrowthTest {
    private static Records lists(int left, int right) {
        return new Sketch().add(LAW, 0, 2, 3).zeros(left).zeros(right).records();
    }

    @Test
    void blamesWhatGrewAndNotWhatIsLargest() {
        assertThat(Growth.record(lists(1_000, 100), -1, 0, lists(1_000, 1))).isEqualTo(2);
    }

    @Test
    void countsTheWordsThatDidNotFit() {
        assertThat(Growth.record(lists(0, 100), 1, 10_000, lists(0, 1))).isEqualTo(1);
    }

    @Test
    void blamesTheLargestWhenThereIsNoEarlierImage() {
        assertThat(Growth.record(lists(1_000, 100), -1, 0, new Records(0))).isEqualTo(1);
    }

    @Test
    void blamesTheHeadOfAChainAndNotItsEnd() {
        assertThat(Growth.record(
                        Sketch.chain(500).records(), -1, 0, Sketch.chain(2).records()))
                .isEqualTo(1);
    }
}
