package dev.reprise.internal.base.hash;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class SealedRowTest {
    private final SealedRow row = new SealedRow(1);

    private void fill() {
        System.arraycopy(new long[] {3, 0, -9}, 0, row.open(3), 0, 3);
        row.seal();
    }

    @Test
    void anyOneFlippedBitIsMended() {
        for (int bit = 0; bit < 7 * Long.SIZE; bit++) {
            fill();
            row.words[bit / Long.SIZE] ^= 1L << bit;

            assertThat(row.mend()).isTrue();
            assertThat(row.words).startsWith(3, 0, -9, 3, 0, -9);
        }
    }

    @Test
    void damageToBothCopiesIsFoundEachTime() {
        fill();
        row.words[1] ^= 1;
        row.words[5] ^= 1;

        assertThat(List.of(row.mend(), row.mend(), row.isIntact())).containsOnly(false);
    }

    @Test
    void checksumsPutRightAnyOneFlippedBitOfSmallNumbers() {
        int[] numbers = {7, 0, 100_000, 3, 3};
        Checksums sums = new Checksums();
        sums.take(numbers, numbers.length);
        for (int bit = 0; bit < numbers.length * Integer.SIZE; bit++) {
            numbers[bit / Integer.SIZE] ^= 1 << bit;
            sums.mend(numbers);

            assertThat(numbers).containsExactly(7, 0, 100_000, 3, 3);
        }
    }
}
