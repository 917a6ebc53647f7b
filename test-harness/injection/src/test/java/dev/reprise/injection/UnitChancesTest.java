package dev.reprise.injection;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.injection.internal.processor.Strike;
import dev.reprise.injection.internal.processor.VirtualProcessor;
import dev.reprise.injection.internal.rewrite.RewritingLoader;
import dev.reprise.internal.selftest.units.NativeUnits;
import dev.reprise.internal.selftest.units.Unit;
import dev.reprise.internal.selftest.units.Units;
import dev.reprise.internal.selftest.units.VectorLoops;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The size of a screening rests on {@link Unit#CHANCES}. The injector counts what each unit's blocks really give. */
class UnitChancesTest {
    private static final int BLOCKS = 64;

    private static final VirtualProcessor PROCESSOR = new VirtualProcessor();
    private static final Units UNITS = new RewritingLoader(UnitChancesTest.class.getClassLoader(), PROCESSOR, false)
            .twinsOf(NativeUnits.class, Units.class)
            .get();

    @ParameterizedTest
    @EnumSource(names = "VECTOR", mode = EnumSource.Mode.EXCLUDE)
    void aBlockGivesEveryBitEachValueOftenEnoughOnOperandsThatNeverRepeat(Unit unit) {
        var struck = unit == Unit.SELECT || unit == Unit.FMA
                ? dev.reprise.injection.internal.processor.FaultUnit.MATH
                : dev.reprise.injection.internal.processor.FaultUnit.valueOf(unit.name());
        int[] counts = new int[2 * Long.SIZE];
        Set<List<Long>> seen = new HashSet<>();
        PROCESSOR.restart(1);
        PROCESSOR.strike(Strike.permanent(
                0,
                struck,
                (operation, a, b, correct, width) -> {
                    if (seen.add(List.of((long) operation, a, b))) {
                        for (int bit = 0; bit < Long.SIZE; bit++) {
                            counts[2 * bit + (int) (correct >>> (bit & (width - 1)) & 1)]++;
                        }
                    }
                    return correct;
                },
                0));
        for (int block = 0; block < BLOCKS; block++) {
            UNITS.block(unit, block, new VectorLoops());
        }
        assertThat(Arrays.stream(counts).min().orElseThrow()).isGreaterThanOrEqualTo(BLOCKS * Unit.CHANCES);
    }
}
