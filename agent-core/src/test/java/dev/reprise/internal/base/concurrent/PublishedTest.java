package dev.reprise.internal.base.concurrent;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class PublishedTest {
    private final Published published = new Published(new long[] {7, 8, 9}, 2, 0);

    @Test
    void startsWithTheGivenRow() {
        assertThat(published.copy()).containsExactly(7, 8);
    }

    @Test
    void eitherSlotGrowsAndAShorterRowLeavesNothingOfALongerOne() {
        for (int length : new int[] {2, 3, 3, 5, 6, 100, 0, 1, 1_000, 1_000, 4}) {
            long[] row = LongStream.range(length, 2L * length).toArray();
            published.write(row);
            assertThat(published.copy()).isEqualTo(row);
        }
    }

    @Test
    void aReaderWithTooLittleRoomGetsTheStartAndTheWholeLength() {
        published.write(new long[] {1, 2, 3, 4, 5}, 4);
        long[] words = new long[2];
        assertThat(published.read(words)).isEqualTo(4);
        assertThat(words).containsExactly(1, 2);
    }
}
