package dev.reprise.internal.selftest.units;

import dev.reprise.internal.base.hash.Hashes;

/** A numbered series of calls of {@link Units#math}, which takes the functions in turn. */
public final class MathCalls {
    private static final int MOST_ULPS = 4;

    private MathCalls() {}

    /** Makes some of the calls, and folds their results into one. */
    public static long fold(Units units, int first, int count) {
        long sum = 0;
        for (int call = first; call < first + count; call++) {
            long operands = operands(call);
            double result = units.math(call % Units.FUNCTIONS, x(operands), y(operands));
            sum = Long.rotateLeft(sum, 11) + Double.doubleToRawLongBits(result);
        }
        return sum;
    }

    /** Whether the first calls lie within a few ulps of {@link StrictMath}'s, which is separate code. It allocates. */
    public static boolean areSound(Units units, int count) {
        for (int call = 0; call < count; call++) {
            long operands = operands(call);
            double expected = strict(call % Units.FUNCTIONS, x(operands), y(operands));
            double actual = units.math(call % Units.FUNCTIONS, x(operands), y(operands));
            if (!(Math.abs(actual - expected) <= MOST_ULPS * Math.ulp(expected))) {
                return false;
            }
        }
        return true;
    }

    private static long operands(int call) {
        return Hashes.mix(~call * Operands.STRIDE);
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
