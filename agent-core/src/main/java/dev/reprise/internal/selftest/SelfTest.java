package dev.reprise.internal.selftest;

import dev.reprise.internal.base.hash.Hashes;
import dev.reprise.internal.selftest.units.Fma;
import dev.reprise.internal.selftest.units.MathCalls;
import dev.reprise.internal.selftest.units.NativeUnits;
import dev.reprise.internal.selftest.units.Operands;
import dev.reprise.internal.selftest.units.Unit;
import dev.reprise.internal.selftest.units.Units;
import dev.reprise.internal.selftest.units.VectorLoops;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;

/**
 * Blocks of operands, each with its answer. One thread at a time; {@link #copy} gives another its own.
 *
 * <p>The answers are worked out once, at start-up, and trusted only after a check that this processor cannot sway. Java
 * fixes every bit of the arithmetic, so its answers together must hash to a constant in the source. {@link Math} may
 * differ between JVMs, so its answers must lie within a few ulps of {@link StrictMath}'s, which is separate code.
 */
public final class SelfTest {
    /** A prime, so that a block meets every known answer in turn. */
    public static final int BLOCKS = 509;

    private static final int ROUNDS = 32;
    private static final int MATH_CALLS = 4 * Units.FUNCTIONS;

    /** How many operations one block checks. */
    public static final int OPERATIONS = ROUNDS * NativeUnits.OPERATIONS
            + MATH_CALLS
            + VectorLoops.OPERATIONS
            + (Fma.IN_HARDWARE ? VectorLoops.FUSED_OPERATIONS : 0);

    private static final long SIGNATURE = 0x3ef90104db635457L;
    private static final long VECTOR_SIGNATURE = 0x08504a4b30511109L;
    private static final long FUSED_SIGNATURE = 0xcb4b9c845d4866c3L;
    private static final int BLOCKS_CHECKED_STRICTLY = 32;

    private final Units units;
    private final Answers answers;
    private final VectorLoops loops = new VectorLoops();

    /** Those that have been calibrated, which the copies share. Only start-up uses the map. */
    private final Map<Unit, UnitTest> unitTests;

    private SelfTest(Units units, Answers answers, Map<Unit, UnitTest> unitTests) {
        this.units = units;
        this.answers = answers;
        this.unitTests = unitTests;
    }

    /** Works out the answers on the present core. Empty if they fail the check, so that the core is faulty now. */
    public static Optional<SelfTest> calibrate(Units units) {
        SelfTest test = new SelfTest(units, new Answers(BLOCKS), new EnumMap<>(Unit.class));
        try {
            long scalars = 0;
            long vectors = 0;
            long fused = 0;
            for (int block = 0; block < BLOCKS; block++) {
                long[] parts = {test.arithmetic(block), test.vectors(block), test.fused(block)};
                scalars = Hashes.combine(scalars, parts[0]);
                vectors = Hashes.combine(vectors, parts[1]);
                fused = Hashes.combine(fused, parts[2]);
                test.answers.keep(block, parts[0] + parts[1] + parts[2] + test.math(block));
            }
            boolean sound = scalars == SIGNATURE
                    && vectors == VECTOR_SIGNATURE
                    && (fused == FUSED_SIGNATURE || !Fma.IN_HARDWARE)
                    && MathCalls.areSound(units, BLOCKS_CHECKED_STRICTLY * MATH_CALLS);
            return sound ? Optional.of(test) : Optional.empty();
        } catch (ArithmeticException e) {
            return Optional.empty();
        }
    }

    /** The same test, for another thread. Any thread. */
    public SelfTest copy() {
        return new SelfTest(units, answers, unitTests);
    }

    /** The test of one unit alone. The first call works its answers out on the present core, and is empty if they fail the check. */
    public Optional<UnitTest> of(Unit unit) {
        synchronized (unitTests) {
            return Optional.ofNullable(unitTests.computeIfAbsent(unit, key -> UnitTest.calibrate(key, units, loops)));
        }
    }

    /** Whether the present core gets one block right. Rounds count up for ever; each takes the next block. */
    public boolean passes(long round) {
        int block = Math.floorMod(round, BLOCKS);
        try {
            return answers.accept(block, arithmetic(block) + vectors(block) + fused(block) + math(block));
        } catch (ArithmeticException e) {
            // Only a fault makes a divisor zero.
            return false;
        }
    }

    /** The same for one unit alone. */
    public boolean passes(UnitTest test, long round) {
        return test.passes(Math.floorMod(round, Unit.BLOCKS), units, loops);
    }

    private long arithmetic(int block) {
        long sum = 0;
        long seed = (long) block * ROUNDS * 2 * Operands.STRIDE;
        for (int i = 0; i < ROUNDS; i++) {
            seed += Operands.STRIDE << 1;
            sum = Long.rotateLeft(sum, 11) + units.arithmetic(Hashes.mix(seed - Operands.STRIDE), Hashes.mix(seed));
        }
        return sum;
    }

    private long vectors(int block) {
        return units.vectors(loops, Operands.seed(~block));
    }

    private long fused(int block) {
        return Fma.IN_HARDWARE ? units.fused(loops, Operands.seed(block)) : 0;
    }

    private long math(int block) {
        return MathCalls.fold(units, block * MATH_CALLS, MATH_CALLS);
    }
}
