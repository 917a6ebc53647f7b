package dev.reprise.internal.selftest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.reprise.internal.selftest.units.Fma;
import dev.reprise.internal.selftest.units.NativeUnits;
import dev.reprise.internal.selftest.units.Unit;
import dev.reprise.internal.selftest.units.Units;
import dev.reprise.internal.selftest.units.VectorLoops;
import java.lang.reflect.Field;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SelfTestTest {
    private final Units sound = new NativeUnits();
    private long arithmeticError;
    private long mathError;
    private long vectorError;
    private long fusedError;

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

        @Override
        public long round(Unit unit, long seed) {
            return sound.round(unit, seed) ^ arithmeticError;
        }

        @Override
        public long vectors(VectorLoops loops, long seed) {
            return sound.vectors(loops, seed) ^ vectorError;
        }

        @Override
        public long fused(VectorLoops loops, long seed) {
            return sound.fused(loops, seed) ^ fusedError;
        }
    };

    private final SelfTest test = SelfTest.calibrate(units).orElseThrow();

    private long[] array(String name) throws ReflectiveOperationException {
        Field holder = SelfTest.class.getDeclaredField("answers");
        Field field = Answers.class.getDeclaredField(name);
        holder.setAccessible(true);
        field.setAccessible(true);
        return (long[]) field.get(holder.get(test));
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

    @Test
    void aWrongVectorFailsABlockAndGivesNoAnswers() {
        vectorError = 1L << 40;
        assertThat(test.passes(7)).isFalse();
        assertThat(SelfTest.calibrate(units)).isEmpty();
    }

    @Test
    void fusedMultiplyAddIsTestedJustWhereTheHardwareHasIt() {
        fusedError = 1L << 40;
        assertThat(test.passes(7)).isEqualTo(!Fma.IN_HARDWARE);
        assertThat(SelfTest.calibrate(units).isPresent()).isEqualTo(!Fma.IN_HARDWARE);
    }

    @ParameterizedTest
    @EnumSource(Unit.class)
    void eachUnitHasAnswersOfItsOwnWhichAFaultyUnitCannotGive(Unit unit) {
        assumeTrue(unit != Unit.FMA || Fma.IN_HARDWARE);
        spoilAll(1L << 20);
        assertThat(test.of(unit)).isEmpty();
        spoilAll(0);
        UnitTest alone = test.of(unit).orElseThrow();
        assertThat(test.copy().of(unit)).containsSame(alone);
        assertThat(test.passes(alone, Unit.BLOCKS + 5)).isTrue();
        spoilAll(1L << 20);
        assertThat(test.passes(alone, 5)).isFalse();
    }

    private void spoilAll(long error) {
        arithmeticError = error;
        mathError = error;
        vectorError = error;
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
