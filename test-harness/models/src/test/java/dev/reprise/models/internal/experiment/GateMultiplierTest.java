package dev.reprise.models.internal.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GateMultiplierTest {
    @Test
    void multipliesAsJavaDoes() {
        GateMultiplier multiplier = new GateMultiplier();
        SplittableRandom random = new SplittableRandom(1);
        int[] edges = {0, 1, -1, 2, Integer.MAX_VALUE, Integer.MIN_VALUE, 46_341, -46_341};
        for (int pass = 0; pass < 300; pass++) {
            boolean edge = pass == 0;
            int[] a = IntStream.range(0, 64)
                    .map(lane -> edge ? edges[lane / 8] : random.nextInt() >> random.nextInt(32))
                    .toArray();
            int[] b = IntStream.range(0, 64)
                    .map(lane -> edge ? edges[lane % 8] : random.nextInt())
                    .toArray();
            assertThat(multiplier.multiply(a, b, GateMultiplier.NO_FAULT, false))
                    .isEqualTo(IntStream.range(0, 64)
                            .mapToLong(lane -> (long) a[lane] * b[lane])
                            .toArray());
        }
    }
}
