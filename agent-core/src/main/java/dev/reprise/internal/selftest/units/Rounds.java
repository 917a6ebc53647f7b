package dev.reprise.internal.selftest.units;

import static dev.reprise.internal.selftest.units.Operands.above;
import static dev.reprise.internal.selftest.units.Operands.copy;
import static dev.reprise.internal.selftest.units.Operands.divisor;
import static dev.reprise.internal.selftest.units.Operands.fifth;
import static dev.reprise.internal.selftest.units.Operands.fold;
import static dev.reprise.internal.selftest.units.Operands.foldFloats;
import static dev.reprise.internal.selftest.units.Operands.foldInts;
import static dev.reprise.internal.selftest.units.Operands.foldReals;
import static dev.reprise.internal.selftest.units.Operands.fourth;
import static dev.reprise.internal.selftest.units.Operands.huge;
import static dev.reprise.internal.selftest.units.Operands.inOrder;
import static dev.reprise.internal.selftest.units.Operands.large;
import static dev.reprise.internal.selftest.units.Operands.low;
import static dev.reprise.internal.selftest.units.Operands.next;
import static dev.reprise.internal.selftest.units.Operands.odd;
import static dev.reprise.internal.selftest.units.Operands.oddUpper;
import static dev.reprise.internal.selftest.units.Operands.positive;
import static dev.reprise.internal.selftest.units.Operands.real;
import static dev.reprise.internal.selftest.units.Operands.slight;
import static dev.reprise.internal.selftest.units.Operands.smallDivisor;
import static dev.reprise.internal.selftest.units.Operands.smallReal;
import static dev.reprise.internal.selftest.units.Operands.smallSlight;
import static dev.reprise.internal.selftest.units.Operands.smallTerm;
import static dev.reprise.internal.selftest.units.Operands.term;
import static dev.reprise.internal.selftest.units.Operands.third;
import static dev.reprise.internal.selftest.units.Operands.upper;

/**
 * One round of tests for each scalar unit. A round uses its own unit alone, in straight-line code, and no two of its operations are the same,
 * so the JIT can merge none. Results serve as the next operands where they can, since making an operand costs more than checking a result.
 */
@SuppressWarnings({"NarrowCalculation", "UnnecessaryLongToIntConversion"}) // The 32-bit operations are under test too.
public final class Rounds {
    private Rounds() {}

    static long of(Unit unit, long seed) {
        return switch (unit) {
            case INT_ADD -> intAdd(seed);
            case INT_MULTIPLY -> intMultiply(seed);
            case INT_DIVIDE -> intDivide(seed);
            case SHIFT -> shift(seed);
            case LOGIC -> logic(seed);
            case COMPARE -> compare(seed);
            case CONVERT -> convert(seed);
            case FLOAT_ADD -> floatAdd(seed);
            case FLOAT_MULTIPLY -> floatMultiply(seed);
            case FLOAT_DIVIDE -> floatDivide(seed);
            case SELECT -> select(seed);
            case FMA -> fma(seed);
            case MATH, VECTOR -> throw new IllegalArgumentException();
        };
    }

    private static long intAdd(long a) {
        long b = next(a);
        long c = third(a);
        long d = fourth(a);
        int i = upper(a);
        int j = upper(b);
        int k = upper(c);
        int l = upper(d);
        long sum = sums(sums(sums(0, a, b, c, d), b, c, d, a), c, d, a, b);
        return sums(sums(sums(sum, i, j, k, l), j, k, l, i), k, l, i, j);
    }

    private static long sums(long sum, long w, long x, long y, long z) {
        long p = w + x;
        long q = w - y;
        long r = z - w;
        long s = p + z;
        long t = q - x;
        long u = r + y;
        return fold(fold(fold(sum, p, q, r), s, t, u), s - y, t + z, u + x);
    }

    private static long sums(long sum, int w, int x, int y, int z) {
        int p = w + x;
        int q = w - y;
        int r = z - w;
        int s = p + z;
        int t = q - x;
        int u = r + y;
        return foldInts(foldInts(foldInts(sum, p, q, r), s, t, u), s - y, t + z, u + x);
    }

    /** Most products are even, unless many factors are made odd. */
    private static long intMultiply(long a) {
        long b = odd(next(a));
        long c = odd(third(a));
        long d = fourth(a);
        int i = upper(a);
        int j = oddUpper(b);
        int k = oddUpper(c);
        int l = oddUpper(d);
        int m = upper(fifth(a));
        long sum = fold(0, a * b, a * c, b * c);
        sum = fold(sum, b * d, c * d, a * odd(d));
        sum = foldInts(sum, i * k, i * l, j * k);
        sum = foldInts(sum, j * l, k * l, j * m);
        return foldInts(sum, k * m, l * m, i * j);
    }

    private static long intDivide(long a) {
        long b = next(a);
        long c = third(a);
        long d = fourth(a);
        long p = divisor(c);
        long q = divisor(d);
        int i = upper(a);
        int j = upper(b);
        int m = smallDivisor(c);
        int n = smallDivisor(d);
        long sum = fold(0, a / p, a % q, b / q);
        sum = fold(sum, b % p, i / m, i % n);
        return foldInts(sum, j / n, j % m, upper(c) / n);
    }

    /** Only a signed shift gives every bit both values, so most are such. */
    private static long shift(long a) {
        long b = next(a);
        long c = third(a);
        long d = fourth(a);
        int i = upper(a);
        int j = upper(b);
        int k = upper(c);
        int l = upper(d);
        long sum = fold(0, a >> j, a >> k, b >> k);
        sum = fold(sum, b >> l, c >> l, d >> i);
        sum = foldInts(sum, i >> j, j >> k, k >> l);
        sum = fold(sum, l >> i, i >> k, a << l);
        return fold(sum, j << i, c >>> i, k >>> j);
    }

    private static long logic(long a) {
        long b = next(a);
        long c = third(a);
        long d = fourth(a);
        int i = upper(a);
        int j = upper(b);
        int k = upper(c);
        int l = upper(d);
        long sum = fold(0, a ^ b, a & c, a | d);
        sum = fold(sum, b ^ c, b | d, c & d);
        sum = foldInts(sum, i ^ j, i & k, i | l);
        sum = foldInts(sum, j ^ k, j & l, k | l);
        return foldInts(sum, i ^ k, j ^ l, k ^ l);
    }

    /** As many are less as are equal and greater. The order is always the same, so that no branch is mispredicted. */
    private static long compare(long a) {
        long p = low(a);
        long q = above(p, next(a));
        long r = above(q, third(a));
        long s = copy(p);
        long t = copy(q);
        long u = copy(r);
        long sum = order(p, q, r, s, t, u);
        return fold(
                0,
                sum,
                order(upper(p), upper(q), upper(r), upper(s), upper(t), upper(u)),
                order(inOrder(p), inOrder(q), inOrder(r), inOrder(s), inOrder(t), inOrder(u)));
    }

    private static long order(long p, long q, long r, long s, long t, long u) {
        long sum = foldInts(0, p < q ? 1 : 0, q < r ? 1 : 0, p < r ? 1 : 0);
        sum = foldInts(sum, t > s ? 1 : 0, u > t ? 1 : 0, u > s ? 1 : 0);
        return foldInts(sum, p == s ? 1 : 0, q == t ? 1 : 0, r == u ? 1 : 0);
    }

    private static long order(int p, int q, int r, int s, int t, int u) {
        long sum = foldInts(0, p < q ? 1 : 0, q < r ? 1 : 0, p < r ? 1 : 0);
        sum = foldInts(sum, t > s ? 1 : 0, u > t ? 1 : 0, u > s ? 1 : 0);
        return foldInts(sum, p == s ? 1 : 0, q == t ? 1 : 0, r == u ? 1 : 0);
    }

    private static long order(double p, double q, double r, double s, double t, double u) {
        long sum = foldInts(0, p < q ? 1 : 0, q < r ? 1 : 0, p < r ? 1 : 0);
        sum = foldInts(sum, t > s ? 1 : 0, u > t ? 1 : 0, u > s ? 1 : 0);
        return foldInts(sum, p == s ? 1 : 0, q == t ? 1 : 0, r == u ? 1 : 0);
    }

    private static long convert(long a) {
        long b = next(a);
        return conversions(conversions(conversions(0, a, b), third(a), fourth(a)), fifth(a), next(b));
    }

    private static long conversions(long before, long a, long b) {
        double x = large(a);
        double y = large(b);
        float t = (float) real(a);
        float u = (float) real(b);
        long sum = foldInts(before, (int) x, (int) y, (int) a);
        sum = foldInts(sum, (byte) upper(a), (short) upper(b), (int) b);
        sum = fold(sum, (long) huge(a), (long) y, (long) upper(a));
        sum = fold(sum, (long) upper(b), (byte) upper(b), (short) upper(a));
        sum = foldReals(sum, (double) a, (double) b, (double) t);
        sum = foldFloats(sum, t, u, (float) b);
        return foldFloats(sum, (float) slight(next(a)), (float) real(next(b)), (float) x);
    }

    private static long floatAdd(long a) {
        long b = next(a);
        long c = third(a);
        long d = fourth(a);
        long e = fifth(a);
        double w = term(a, e);
        double x = term(b, e);
        double y = term(c, e);
        double z = term(d, e);
        float s = smallTerm(a, e);
        float t = smallTerm(b, e);
        float u = smallTerm(c, e);
        float v = smallTerm(d, e);
        long sum = sums(sums(sums(sums(0, w, x, y, z), x, y, z, w), y, z, w, x), z, w, x, y);
        return sums(sums(sums(sum, s, t, u, v), t, u, v, s), u, v, s, t);
    }

    private static long sums(long sum, double w, double x, double y, double z) {
        double p = w + x;
        double q = w - y;
        double r = z - w;
        double s = p + z;
        double t = q - x;
        double u = r + y;
        return foldReals(foldReals(foldReals(sum, p, q, r), s, t, u), s - y, t + z, u + x);
    }

    private static long sums(long sum, float w, float x, float y, float z) {
        float p = w + x;
        float q = w - y;
        float r = z - w;
        float s = p + z;
        float t = q - x;
        float u = r + y;
        return foldFloats(foldFloats(foldFloats(sum, p, q, r), s, t, u), s - y, t + z, u + x);
    }

    private static long floatMultiply(long a) {
        long b = next(a);
        long c = third(a);
        long d = fourth(a);
        double w = real(a);
        double x = real(b);
        double y = real(c);
        double z = real(d);
        float s = smallReal(a);
        float t = smallReal(b);
        float u = smallReal(c);
        float v = smallReal(d);
        long sum = products(products(products(products(0, w, x, y, z), x, y, z, w), y, z, w, x), z, w, x, y);
        return products(products(products(sum, s, t, u, v), t, u, v, s), u, v, s, t);
    }

    private static long products(long sum, double w, double x, double y, double z) {
        double p = w * x;
        double q = p * y;
        double r = p * z;
        double s = p * w;
        double t = q * z;
        double u = r * x;
        return foldReals(foldReals(foldReals(sum, p, q, r), s, t, u), s * y, t * w, u * z);
    }

    private static long products(long sum, float w, float x, float y, float z) {
        float p = w * x;
        float q = p * y;
        float r = p * z;
        float s = p * w;
        float t = q * z;
        float u = r * x;
        return foldFloats(foldFloats(foldFloats(sum, p, q, r), s, t, u), s * y, t * w, u * z);
    }

    private static long floatDivide(long a) {
        long b = next(a);
        long c = third(a);
        long d = fourth(a);
        double w = real(a);
        double x = real(b);
        double y = real(c);
        double z = real(d);
        float s = smallReal(a);
        float t = smallReal(b);
        float u = smallReal(c);
        float v = smallReal(d);
        long sum = quotients(quotients(quotients(quotients(0, w, x, y, z), x, y, z, w), y, z, w, x), z, w, x, y);
        sum = quotients(quotients(quotients(quotients(sum, s, t, u, v), t, u, v, s), u, v, s, t), v, s, t, u);
        return Long.rotateLeft(sum, 7) + Double.doubleToRawLongBits(Math.sqrt(positive(a)));
    }

    private static long quotients(long sum, double w, double x, double y, double z) {
        double p = w / x;
        double q = w / y;
        double r = w / z;
        double s = p / y;
        double t = z / q;
        double u = r / x;
        return foldReals(foldReals(foldReals(sum, p, q, r), s, t, u), y / p, q / z, x / r);
    }

    private static long quotients(long sum, float w, float x, float y, float z) {
        float p = w / x;
        float q = w / y;
        float r = w / z;
        float s = p / y;
        float t = z / q;
        float u = r / x;
        return foldFloats(foldFloats(foldFloats(sum, p, q, r), s, t, u), y / p, q / z, x / r);
    }

    private static long select(long a) {
        long b = next(a);
        long c = third(a);
        long d = fourth(a);
        int i = upper(a);
        int j = upper(b);
        int k = upper(c);
        int l = upper(d);
        double w = real(a);
        double x = real(b);
        double y = real(c);
        long sum = foldReals(0, Math.min(w, x), Math.max(x, y), Math.abs(y));
        sum = foldReals(sum, Math.copySign(w, y), Math.rint(large(d)), Math.copySign(x, w));
        sum = foldReals(sum, Math.max(w, y), Math.min(x, y), Math.copySign(y, x));
        long e = fifth(a);
        sum = foldInts(sum, Math.min(k, (int) e), Math.max(l, (int) b), Math.min(j, (int) c));
        return extremes(
                extremes(extremes(sum, i, j, k, l), (int) b, (int) c, (int) d, i), upper(e), (int) e, j, (int) b);
    }

    private static long extremes(long before, int i, int j, int k, int l) {
        long sum = foldInts(before, Math.min(i, j), Math.max(i, j), Math.min(i, k));
        sum = foldInts(sum, Math.max(i, k), Math.min(i, l), Math.max(i, l));
        sum = foldInts(sum, Math.min(j, k), Math.max(j, k), Math.min(j, l));
        return foldInts(sum, Math.max(j, l), Math.min(k, l), Math.max(k, l));
    }

    private static long fma(long a) {
        long b = next(a);
        long c = third(a);
        long d = fourth(a);
        long e = fifth(a);
        double w = real(a);
        double x = real(b);
        double y = real(c);
        double z = real(d);
        float t = smallReal(a);
        float u = smallReal(b);
        float v = smallReal(c);
        double r = slight(e);
        float s = smallSlight(e);
        long sum = foldReals(0, Math.fma(w, x, r), Math.fma(w, y, r), Math.fma(w, z, r));
        sum = foldReals(sum, Math.fma(x, y, r), Math.fma(x, z, r), Math.fma(y, z, r));
        return foldFloats(sum, Math.fma(t, u, s), Math.fma(u, v, s), Math.fma(v, t, s));
    }
}
