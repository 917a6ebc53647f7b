package dev.reprise.injection.internal.processor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PatternDefectTest {
    private static final Operation PRODUCT =
            new Operation(Double.doubleToLongBits(0.15), Double.doubleToLongBits(9_000), Long.SIZE);

    private static PatternDefect defect(Operation operation, double activation, long salt) {
        return PatternDefect.activatedBy(operation, new BitDefect(Effect.FLIPPED, 5, activation, salt));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 0.5, 0.001, 1e-9, 1e-300})
    void theOperationThatGaveThePatternActivatesIt(double activation) {
        for (long salt = 0; salt < 100; salt++) {
            assertThat(defect(PRODUCT, activation, salt).apply(0, PRODUCT.a(), PRODUCT.b(), 0, Long.SIZE))
                    .isEqualTo(32);
            assertThat(defect(new Operation(-3, 7, Integer.SIZE), activation, salt)
                            .apply(0, -3, 7, 0, Integer.SIZE))
                    .isEqualTo(32);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 0.125, 1.0 / 128})
    void randomOperandsActivateItAsOftenAsAsked(double activation) {
        SplittableRandom random = new SplittableRandom(1);
        PatternDefect defect = defect(PRODUCT, activation, 1);
        long activated = LongStream.range(0, 200_000)
                .filter(i -> defect.apply(0, random.nextLong(), random.nextLong(), 0, Long.SIZE) != 0)
                .count();
        assertThat((double) activated / 200_000).isCloseTo(activation, within(activation / 10));
    }

    @Test
    void aPatternOfNarrowOperandsLiesWithinThem() {
        for (long salt = 0; salt < 100; salt++) {
            PatternDefect.Window window =
                    defect(new Operation(-3, 7, Integer.SIZE), 0.001, salt).first();
            assertThat(window.lowest() + window.length()).isLessThanOrEqualTo(Integer.SIZE);
        }
    }
}
