package dev.reprise.internal.selftest;

import dev.reprise.internal.hash.Hashes;
import dev.reprise.internal.units.NativeUnits;
import dev.reprise.internal.units.Units;
import java.util.Optional;

/**
 * Blocks of operands, each with its answer. Any thread may use it. Each answer has a seal, and either one mends the other.
 *
 * <p>The answers are worked out once, at start-up, and trusted only after a check that this processor cannot sway. Java
 * fixes every bit of the arithmetic, so its answers together must hash to a constant in this file. {@link Math} may
 * differ between JVMs, so its answers must lie within a few ulps of {@link StrictMath}'s, which is separate code.
 */
public final class SelfTest {
    /** A prime, so that a block meets every known answer in turn. */
    public static final int BLOCKS = 509;

    private static final int ROUNDS = 32;
    private static final int MATH_CALLS = 4 * Units.FUNCTIONS;

    /** How many operations one block checks. */
    public static final int OPERATIONS = ROUNDS * NativeUnits.OPERATIONS + MATH_CALLS;

    private static final long SIGNATURE = 0x3ef90104db635457L;
    private static final int MOST_ULPS = 4;
    private static final int BLOCKS_CHECKED_STRICTLY = 32;
    private static final long STRIDE = 0x9e3779b97f4a7c15L;

    private final Units units;
    private final long[] answers = new long[BLOCKS];
    private final long[] seals = new long[BLOCKS];

    private SelfTest(Units units) {
        this.units = units;
    }

    /** Works out the answers on the present core. Empty if they fail the check, so that the core is faulty now. */
    public static Optional<SelfTest> calibrate(Units units) {
        SelfTest test = new SelfTest(units);
        try {
            long signature = 0;
            for (int block = 0; block < BLOCKS; block++) {
                long arithmetic = test.arithmetic(block);
                signature = Hashes.combine(signature, arithmetic);
                test.keep(block, arithmetic + test.math(block));
            }
            return signature == SIGNATURE && test.mathIsSound() ? Optional.of(test) : Optional.empty();
        } catch (ArithmeticException e) {
            return Optional.empty();
        }
    }

    /** Whether the present core gets one block right. Rounds count up for ever; each takes the next block. */
    public boolean passes(long round) {
        int block = Math.floorMod(round, BLOCKS);
        try {
            long result = arithmetic(block) + math(block);
            boolean sound = Hashes.mix(answers[block]) == seals[block];
            boolean right = Hashes.mix(result) == seals[block] || result == answers[block];
            if (right && !sound) {
                keep(block, result);
            }
            // If both are damaged, nobody knows the answer, and the block is no test.
            return right || !(sound || isOneFlipFromSound(block));
        } catch (ArithmeticException e) {
            // Only a fault makes a divisor zero.
            return false;
        }
    }

    private void keep(int block, long answer) {
        answers[block] = answer;
        seals[block] = Hashes.mix(answer);
    }

    /** Whether one of the two is still right, so that a result which fits neither is wrong. */
    private boolean isOneFlipFromSound(int block) {
        boolean near = Long.bitCount(Hashes.mix(answers[block]) ^ seals[block]) == 1;
        for (int bit = 0; bit < Long.SIZE; bit++) {
            near |= Hashes.mix(answers[block] ^ 1L << bit) == seals[block];
        }
        return near;
    }

    private long arithmetic(int block) {
        long sum = 0;
        long seed = (long) block * ROUNDS * 2 * STRIDE;
        for (int i = 0; i < ROUNDS; i++) {
            seed += STRIDE << 1;
            sum = Long.rotateLeft(sum, 11) + units.arithmetic(Hashes.mix(seed - STRIDE), Hashes.mix(seed));
        }
        return sum;
    }

    private long math(int block) {
        long sum = 0;
        for (int call = block * MATH_CALLS; call < (block + 1) * MATH_CALLS; call++) {
            long operands = Hashes.mix(~call * STRIDE);
            double result = units.math(call % Units.FUNCTIONS, x(operands), y(operands));
            sum = Long.rotateLeft(sum, 11) + Double.doubleToRawLongBits(result);
        }
        return sum;
    }

    private boolean mathIsSound() {
        for (int call = 0; call < BLOCKS_CHECKED_STRICTLY * MATH_CALLS; call++) {
            long operands = Hashes.mix(~call * STRIDE);
            double expected = strict(call % Units.FUNCTIONS, x(operands), y(operands));
            double actual = units.math(call % Units.FUNCTIONS, x(operands), y(operands));
            if (!(Math.abs(actual - expected) <= MOST_ULPS * Math.ulp(expected))) {
                return false;
            }
        }
        return true;
    }

    private static double x(long operands) {
        return Double.longBitsToDouble((operands >>> 9) + 0x3fb0_0000_0000_0000L);
    }

    private static double y(long operands) {
        return (double) Long.rotateLeft(operands, 32) * 0x1p-60;
    }

    private static double strict(int function, double x, double y) {
        return switch (function) {
            case 0 -> StrictMath.sin(y);
            case 1 -> StrictMath.cos(y);
            case 2 -> StrictMath.tan(y);
            case 3 -> StrictMath.exp(y);
            case 4 -> StrictMath.log(x);
            case 5 -> StrictMath.log10(x);
            case 6 -> StrictMath.pow(x, y);
            case 7 -> StrictMath.tanh(y);
            case 8 -> StrictMath.cbrt(y);
            case 9 -> x < y ? x : y;
            case 10 -> x > y ? x : y;
            case 11 -> StrictMath.floor(y);
            case 12 -> StrictMath.ceil(y);
            case 13 -> StrictMath.rint(y);
            case 14 -> y < 0 ? -x : x;
            default -> y < 0 ? -y : y;
        };
    }
}
