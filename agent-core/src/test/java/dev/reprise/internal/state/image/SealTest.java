package dev.reprise.internal.state.image;

import static dev.reprise.internal.state.image.Sketch.NODE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.base.hash.Seal;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SealTest {
    @Test
    void everyFlippedBitChangesItAtEveryLength() {
        for (int length = 1; length <= 13; length++) {
            for (long[] words :
                    List.of(new long[length], new Random(length).longs(length).toArray())) {
                long seal = Seal.of(words, length);
                for (int bit = 0; bit < length * Long.SIZE; bit++) {
                    assertThat(Seal.of(flipped(words, bit), length)).isNotEqualTo(seal);
                }
            }
        }
    }

    @Test
    void noTwoFlippedBitsCancel() {
        for (long[] words : List.of(new long[9], new Random(1).longs(9).toArray())) {
            long seal = Seal.of(words, words.length);
            Set<List<Integer>> cancelling = new HashSet<>();
            for (int first = 0; first < words.length * Long.SIZE; first++) {
                for (int second = 0; second < first; second++) {
                    if (Seal.of(flipped(flipped(words, first), second), words.length) == seal) {
                        cancelling.add(List.of(first, second));
                    }
                }
            }
            assertThat(cancelling).isEmpty();
        }
    }

    @Test
    void itCoversTheLengthAndNothingPastIt() {
        assertThat(IntStream.range(0, 20).mapToLong(length -> Seal.of(new long[20], length)))
                .doesNotHaveDuplicates();
        assertThat(Seal.of(new long[] {1, 2, 3}, 2)).isEqualTo(Seal.of(new long[] {1, 2}, 2));
    }

    /** The numbers come from the formulas in the page on the journal's format. */
    @Test
    void whatJournalsStoreNeverChanges() {
        assertThat(Seal.of(new long[] {1, 2, 3, 4, 5, 6}, 6)).isEqualTo(0x5ac8dcf24e65ebedL);
        assertThat(NODE.id).isEqualTo(0x89ca0ad84ed08c65L);
    }

    private static long[] flipped(long[] words, int bit) {
        long[] copy = words.clone();
        copy[bit / Long.SIZE] ^= 1L << bit % Long.SIZE;
        return copy;
    }
}
