package dev.reprise.internal.selftest.units;

/**
 * The processor's own units. It is straight-line code, so no fault can make it loop, and no operand is a constant that
 * the JIT could fold. Each result is added to a rotated sum, where two errors in one bit cannot cancel.
 */
public final class NativeUnits implements Units {
    /** The operations on which {@link #arithmetic} checks a result. */
    public static final int OPERATIONS = 64;

    @Override
    public long arithmetic(long a, long b) {
        return fold(fold(integers(a, b), bits(a, b)), floats(a, b));
    }

    @SuppressWarnings("NarrowCalculation") // The 32-bit multiplier is under test too.
    private static long integers(long a, long b) {
        int i = (int) a;
        int j = (int) b;
        long divisor = (b >>> (a & 63)) | 1;
        int small = (j >>> i) | 1;
        long sum = fold(a + b, a - b);
        sum = fold(fold(sum, i + j), i - j);
        sum = fold(fold(sum, a * b), a * divisor);
        sum = fold(fold(sum, i * j), i * small);
        sum = fold(fold(sum, a / divisor), a % divisor);
        sum = fold(fold(sum, i / small), i % small);
        // Random operands are never equal, so half of each comparison's are made so.
        sum = fold(fold(sum, order(a, a ^ (b & -(b >>> 63)))), order(b, b ^ (a & -(a >>> 63))));
        return fold(fold(sum, order(i, i ^ (j & -(j >>> 31)))), order(j, j ^ (i & -(i >>> 31))));
    }

    private static long bits(long a, long b) {
        int i = (int) (a >>> 32);
        int j = (int) (b >> 32);
        long sum = fold(a << j, a >> i);
        sum = fold(fold(sum, b >>> j), i << j);
        sum = fold(fold(sum, i >> j), j >>> i);
        sum = fold(fold(sum, a & b), a | b);
        sum = fold(fold(sum, a ^ b), i & j);
        return fold(fold(sum, i | j), i ^ j);
    }

    private static long floats(long a, long b) {
        // Any sign and mantissa, with exponents on both sides of 1, so that every bit of a result takes both values.
        double x = Double.longBitsToDouble((a & 0x81ff_ffff_ffff_ffffL) + 0x3f00_0000_0000_0000L);
        double y = Double.longBitsToDouble((b & 0x81ff_ffff_ffff_ffffL) + 0x3f00_0000_0000_0000L);
        float u = (float) x;
        float v = (float) y;
        long sum = fold(raw(x + y), raw(x - y));
        sum = fold(fold(sum, raw(u + v)), raw(u - v));
        sum = fold(fold(sum, raw(x * y)), raw(x * u));
        sum = fold(fold(sum, raw(u * v)), raw(y * v));
        sum = fold(fold(sum, raw(x / y)), raw(y / x));
        sum = fold(fold(sum, raw(u / v)), raw(Math.sqrt(Math.abs(x))));
        sum = fold(fold(sum, order(x, Math.copySign(x, y))), order(u, Math.copySign(u, v)));
        sum = fold(fold(sum, order(x, y)), order(u, v));
        return fold(sum, conversions(a, x, v));
    }

    private static long conversions(long a, double x, float v) {
        long sum = fold(raw((double) a), raw((float) a));
        sum = fold(fold(sum, raw((double) i(a))), raw((float) i(a)));
        sum = fold(fold(sum, (long) x), (int) x);
        sum = fold(fold(sum, (long) v), (int) v);
        sum = fold(fold(sum, raw((double) v)), (short) a);
        return fold(fold(sum, (byte) a), (char) a);
    }

    @Override
    public double math(int function, double x, double y) {
        return switch (function) {
            case 0 -> Math.sin(y);
            case 1 -> Math.cos(y);
            case 2 -> Math.tan(y);
            case 3 -> Math.exp(y);
            case 4 -> Math.log(x);
            case 5 -> Math.log10(x);
            case 6 -> Math.pow(x, y);
            case 7 -> Math.tanh(y);
            case 8 -> Math.cbrt(y);
            case 9 -> Math.min(x, y);
            case 10 -> Math.max(x, y);
            case 11 -> Math.floor(y);
            case 12 -> Math.ceil(y);
            case 13 -> Math.rint(y);
            case 14 -> Math.copySign(x, y);
            default -> Math.abs(y);
        };
    }

    @Override
    public long round(Unit unit, long seed) {
        return Rounds.of(unit, seed);
    }

    private static int order(long a, long b) {
        return (a < b ? 3 : 0) + (a == b ? 5 : 0);
    }

    private static int order(int a, int b) {
        return (a < b ? 3 : 0) + (a == b ? 5 : 0);
    }

    private static int order(double a, double b) {
        return (a < b ? 3 : 0) + (a == b ? 5 : 0);
    }

    private static int order(float a, float b) {
        return (a < b ? 3 : 0) + (a == b ? 5 : 0);
    }

    private static int i(long word) {
        return (int) word;
    }

    private static long raw(double value) {
        return Double.doubleToRawLongBits(value);
    }

    private static long raw(float value) {
        return Float.floatToRawIntBits(value);
    }

    private static long fold(long sum, long result) {
        return Long.rotateLeft(sum, 7) + result;
    }
}
