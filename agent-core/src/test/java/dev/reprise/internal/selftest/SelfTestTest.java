package dev.reprise.internal.selftest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.units.NativeUnits;
import dev.reprise.internal.units.Units;
import java.lang.reflect.Field;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SelfTestTest {
    private final Units sound = new NativeUnits();
    private long arithmeticError;
    private long mathError;

    private final Units units = new Units() {
        @Override
        public long arithmetic(long a, long b) {
            return sound.arithmetic(a, b) ^ ((a & 3) == 0 ? arithmeticError : 0);
        }

        @Override
        public double math(int function, double x, double y) {
            return Double.longBitsToDouble(
                    Double.doubleToRawLongBits(sound.math(function, x, y)) ^ (function == 3 ? mathError : 0));
        }
    };

    private final SelfTest test = SelfTest.calibrate(units).orElseThrow();

    private long[] array(String name) throws ReflectiveOperationException {
        Field field = SelfTest.class.getDeclaredField(name);
        field.setAccessible(true);
        return (long[]) field.get(test);
    }

    @Test
    void soundUnitsPassEveryBlockAndAnyWrongBitFails() {
        assertThat(LongStream.range(0, 2 * SelfTest.BLOCKS)).allMatch(test::passes);
        for (int bit = 0; bit < Long.SIZE; bit++) {
            arithmeticError = 1L << bit;
            assertThat(test.passes(bit)).isFalse();
            arithmeticError = 0;
            mathError = 1L << bit;
            assertThat(test.passes(bit)).isFalse();
            mathError = 0;
        }
    }

    @Test
    void unitsThatAreFaultyFromTheStartGiveNoAnswers() {
        arithmeticError = 1;
        assertThat(SelfTest.calibrate(units)).isEmpty();
        arithmeticError = 0;
        mathError = 1L << 20;
        assertThat(SelfTest.calibrate(units)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"answers", "seals"})
    void eachFlippedBitIsMendedAndNeitherFailsASoundCoreNorPassesAFaultyOne(String name)
            throws ReflectiveOperationException {
        long[] words = array(name);
        long[] before = words.clone();
        for (int block = 0; block < words.length; block++) {
            for (int bit = 0; bit < Long.SIZE; bit++) {
                words[block] ^= 1L << bit;
                if (bit == block % Long.SIZE) {
                    mathError = 1L << 30;
                    assertThat(test.passes(block)).isFalse();
                    mathError = 0;
                }
                assertThat(test.passes(block)).isTrue();
            }
        }
        assertThat(words).isEqualTo(before);
    }

    @Test
    void aBlockWhoseAnswerAndSealAreBothDamagedFailsNobody() throws ReflectiveOperationException {
        array("answers")[0] ^= 1;
        array("seals")[0] ^= 1;

        assertThat(test.passes(0)).isTrue();
    }
}
