package dev.reprise.internal.recovery.policy;

/**
 * An exponential and a logarithm that steer the search for a period. Each step of the search waits for both, and
 * {@link StrictMath}'s take three times as long. They are plain arithmetic, so they too give the same bits on any JVM.
 */
final class Rough {
    static final double LN_2 = 0.6931471805599453;

    /** Adding this rounds a number to a whole one, and leaves that in the low bits. */
    private static final double ROUNDER = 0x1.8p52;

    private static final long SQRT_HALF_BITS = 0x3fe6a09e667f3bcdL;

    private Rough() {}

    /** exp(-x) for x >= 0, to a relative error of 1e-9; or 0 where that is under 1e-304. */
    static double decay(double x) {
        if (x > 700) {
            return 0;
        }
        double rounded = x * (1 / LN_2) + ROUNDER;
        double r = (rounded - ROUNDER) * LN_2 - x;
        double r2 = r * r;
        double r4 = r2 * r2;
        // Taylor's series, grouped so that its parts run side by side.
        double low = (1 + r) + r2 * (1.0 / 2 + r * (1.0 / 6));
        double high = (1.0 / 24 + r * (1.0 / 120)) + r2 * (1.0 / 720 + r * (1.0 / 5040)) + r4 * (1.0 / 40320);
        return (low + r4 * high) * Double.longBitsToDouble((1023 - Double.doubleToRawLongBits(rounded)) << 52);
    }

    /** The logarithm of a positive number, to within 2e-6, and with the right sign. */
    static double log(double x) {
        long bits = Double.doubleToRawLongBits(x);
        long exponent = (bits - SQRT_HALF_BITS) >> 52;
        double mantissa = Double.longBitsToDouble(bits - (exponent << 52));
        double z = (mantissa - 1) / (mantissa + 1);
        double z2 = z * z;
        return (double) exponent * LN_2 + z * (2 + z2 * (2.0 / 3 + z2 * (2.0 / 5)));
    }
}
