package dev.reprise.internal.selftest;

import dev.reprise.internal.base.hash.Hashes;
import dev.reprise.internal.selftest.units.MathCalls;
import dev.reprise.internal.selftest.units.Unit;
import dev.reprise.internal.selftest.units.Units;
import dev.reprise.internal.selftest.units.VectorLoops;
import org.jspecify.annotations.Nullable;

/** The answers to one unit's blocks, which are trusted as the {@link SelfTest}'s own are. Any thread. */
public final class UnitTest {
    /** As many as find a fault that one operand in a thousand activates. */
    private static final int BLOCKS_CHECKED_STRICTLY = 64;

    public final Unit unit;

    private final Answers answers = new Answers(Unit.BLOCKS);

    private UnitTest(Unit unit) {
        this.unit = unit;
    }

    /** Null if the answers fail the check. */
    static @Nullable UnitTest calibrate(Unit unit, Units units, VectorLoops loops) {
        UnitTest test = new UnitTest(unit);
        try {
            long signature = 0;
            for (int block = 0; block < Unit.BLOCKS; block++) {
                long answer = units.block(unit, block, loops);
                signature = Hashes.combine(signature, answer);
                test.answers.keep(block, answer);
            }
            boolean sound = unit == Unit.MATH
                    ? MathCalls.areSound(units, BLOCKS_CHECKED_STRICTLY * unit.rounds * Units.FUNCTIONS)
                    : signature == unit.signature;
            return sound ? test : null;
        } catch (ArithmeticException e) {
            return null;
        }
    }

    boolean passes(int block, Units units, VectorLoops loops) {
        return answers.accept(block, units.block(unit, block, loops));
    }
}
