package dev.reprise.internal.units;

import static dev.reprise.internal.units.Operands.above;
import static dev.reprise.internal.units.Operands.copy;
import static dev.reprise.internal.units.Operands.divisor;
import static dev.reprise.internal.units.Operands.fold;
import static dev.reprise.internal.units.Operands.foldFloats;
import static dev.reprise.internal.units.Operands.foldReals;
import static dev.reprise.internal.units.Operands.huge;
import static dev.reprise.internal.units.Operands.inOrder;
import static dev.reprise.internal.units.Operands.large;
import static dev.reprise.internal.units.Operands.low;
import static dev.reprise.internal.units.Operands.next;
import static dev.reprise.internal.units.Operands.odd;
import static dev.reprise.internal.units.Operands.oddUpper;
import static dev.reprise.internal.units.Operands.positive;
import static dev.reprise.internal.units.Operands.real;
import static dev.reprise.internal.units.Operands.slight;
import static dev.reprise.internal.units.Operands.smallDivisor;
import static dev.reprise.internal.units.Operands.smallReal;
import static dev.reprise.internal.units.Operands.smallSlight;
import static dev.reprise.internal.units.Operands.smallTerm;
import static dev.reprise.internal.units.Operands.term;
import static dev.reprise.internal.units.Operands.upper;

/**
 * One round of tests for each scalar unit. A round uses its own unit alone, in straight-line code, and no two of its operations are the same,
 * so the JIT can merge none.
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
        long c = next(b);
        long d = next(c);
        int i = upper(a);
        int j = upper(b);
        int k = upper(c);
        int l = upper(d);
        long sum = fold(0, a + b, a - c, a + d);
        sum = fold(sum, b - c, b + d, c - d);
        sum = fold(sum, i + j, i - k, i + l);
        sum = fold(sum, j - k, j + l, k - l);
        return fold(sum, j - i, k + i, l - i);
    }

    /** Most products are even, unless many factors are made odd. */
    private static long intMultiply(long a) {
        long b = odd(next(a));
        long c = odd(next(b));
        long d = next(c);
        int i = upper(a);
        int j = oddUpper(b);
        int k = oddUpper(c);
        int l = oddUpper(d);
        int m = upper(next(d));
        long sum = fold(0, a * b, a * c, b * c);
        sum = fold(sum, b * d, c * d, i * j);
        sum = fold(sum, i * k, i * l, j * k);
        sum = fold(sum, j * l, k * l, j * m);
        return fold(sum, k * m, l * m, i * m);
    }

    private static long intDivide(long a) {
        long b = next(a);
        long c = next(b);
        long d = next(c);
        long p = divisor(c);
        long q = divisor(d);
        int i = upper(a);
        int j = upper(b);
        int m = smallDivisor(c);
        int n = smallDivisor(d);
        long sum = fold(0, a / p, a % q, b / q);
        sum = fold(sum, b % p, i / m, i % n);
        return fold(sum, j / n, j % m, upper(c) / n);
    }

    /** Only a signed shift gives every bit both values, so most are such. */
    private static long shift(long a) {
        long b = next(a);
        long c = next(b);
        long d = next(c);
        int i = upper(a);
        int j = upper(b);
        int k = upper(c);
        int l = upper(d);
        long sum = fold(0, a >> j, a >> k, b >> k);
        sum = fold(sum, b >> l, c >> l, d >> i);
        sum = fold(sum, i >> j, j >> k, k >> l);
        sum = fold(sum, l >> i, i >> k, a << l);
        return fold(sum, j << i, c >>> i, k >>> j);
    }

    private static long logic(long a) {
        long b = next(a);
        long c = next(b);
        long d = next(c);
        int i = upper(a);
        int j = upper(b);
        int k = upper(c);
        int l = upper(d);
        long sum = fold(0, a ^ b, a & c, a | d);
        sum = fold(sum, b ^ c, b | d, c & d);
        sum = fold(sum, i ^ j, i & k, i | l);
        sum = fold(sum, j ^ k, j & l, k | l);
        return fold(sum, a ^ c, j ^ l, k ^ l);
    }

    /** As many are less as are equal and greater. The order is always the same, so that no branch is mispredicted. */
    private static long compare(long a) {
        long p = low(a);
        long q = above(p, next(a));
        long r = above(q, next(q));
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
        long sum = fold(0, p < q ? 1 : 0, q < r ? 1 : 0, p < r ? 1 : 0);
        sum = fold(sum, t > s ? 1 : 0, u > t ? 1 : 0, u > s ? 1 : 0);
        return fold(sum, p == s ? 1 : 0, q == t ? 1 : 0, r == u ? 1 : 0);
    }

    private static long order(int p, int q, int r, int s, int t, int u) {
        long sum = fold(0, p < q ? 1 : 0, q < r ? 1 : 0, p < r ? 1 : 0);
        sum = fold(sum, t > s ? 1 : 0, u > t ? 1 : 0, u > s ? 1 : 0);
        return fold(sum, p == s ? 1 : 0, q == t ? 1 : 0, r == u ? 1 : 0);
    }

    private static long order(double p, double q, double r, double s, double t, double u) {
        long sum = fold(0, p < q ? 1 : 0, q < r ? 1 : 0, p < r ? 1 : 0);
        sum = fold(sum, t > s ? 1 : 0, u > t ? 1 : 0, u > s ? 1 : 0);
        return fold(sum, p == s ? 1 : 0, q == t ? 1 : 0, r == u ? 1 : 0);
    }

    private static long convert(long a) {
        long b = next(a);
        long c = next(b);
        long d = next(c);
        long sum = fold(0, (int) large(a), (int) large(b), (int) large(c));
        sum = fold(sum, (long) large(d), (long) huge(a), (byte) upper(b));
        sum = foldFloats(sum, (float) real(a), (float) real(b), (float) real(c));
        sum = fold(sum, (short) upper(c), (int) d, (int) smallReal(c));
        return foldReals(sum, (double) a, (double) b, (double) upper(d));
    }

    private static long floatAdd(long a) {
        long b = next(a);
        long c = next(b);
        long d = next(c);
        long e = next(d);
        double w = term(a, e);
        double x = term(b, e);
        double y = term(c, e);
        double z = term(d, e);
        float t = smallTerm(a, e);
        float u = smallTerm(b, e);
        float v = smallTerm(c, e);
        long sum = foldReals(0, w + x, w + y, w + z);
        sum = foldReals(sum, x + y, x + z, y + z);
        sum = foldReals(sum, w - x, y - w, w - z);
        sum = foldReals(sum, x - y, z - x, y - z);
        return foldFloats(sum, t + u, u - v, v + t);
    }

    private static long floatMultiply(long a) {
        long b = next(a);
        long c = next(b);
        long d = next(c);
        long e = next(d);
        double w = real(a);
        double x = real(b);
        double y = real(c);
        double z = real(d);
        float t = smallReal(a);
        float u = smallReal(b);
        float v = smallReal(c);
        double r = real(e);
        float s = smallReal(d);
        long sum = foldReals(0, w * x, w * y, w * z);
        sum = foldReals(sum, x * y, x * z, y * z);
        sum = foldReals(sum, r * w, r * x, r * y);
        sum = foldFloats(sum, t * u, u * v, v * t);
        return foldFloats(sum, s * t, s * u, s * v);
    }

    private static long floatDivide(long a) {
        long b = next(a);
        long c = next(b);
        long d = next(c);
        double w = real(a);
        double x = real(b);
        double y = real(c);
        double z = real(d);
        float t = smallReal(a);
        float u = smallReal(b);
        float v = smallReal(c);
        long sum = foldReals(0, w / x, w / y, z / w);
        sum = foldReals(sum, x / y, z / x, y / z);
        sum = foldReals(sum, x / w, z / y, Math.sqrt(positive(a)));
        sum = foldFloats(sum, t / u, u / v, v / t);
        return foldFloats(sum, u / t, v / u, t / v);
    }

    private static long select(long a) {
        long b = next(a);
        long c = next(b);
        long d = next(c);
        int i = upper(a);
        int j = upper(b);
        int k = upper(c);
        int l = upper(d);
        double w = real(a);
        double x = real(b);
        double y = real(c);
        long sum = foldReals(0, Math.min(w, x), Math.max(x, y), Math.abs(y));
        sum = foldReals(sum, Math.copySign(w, y), Math.rint(large(d)), Math.copySign(x, w));
        sum = fold(sum, Math.min(i, j), Math.max(i, k), Math.min(i, l));
        sum = fold(sum, Math.max(j, k), Math.min(j, l), Math.max(k, l));
        return fold(sum, Math.max(i, j), Math.min(k, l), Math.min(j, k));
    }

    private static long fma(long a) {
        long b = next(a);
        long c = next(b);
        long d = next(c);
        long e = next(d);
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
