package dev.reprise.internal.selftest.units;

/** Draws the operands of {@link Rounds}, and folds their results. None of this is under test, so the harness does not rewrite it. */
public final class Operands {
    /** From one seed to the next: 2^64 over the golden ratio. */
    public static final long STRIDE = 0x9e3779b97f4a7c15L;

    private Operands() {}

    /** The seed with this number. */
    public static long seed(long number) {
        long word = (number + 1) * STRIDE;
        return (word ^ word >>> 32) * 0xd6e8feb86659fd93L;
    }

    /** Another word, as good as unrelated to this one. */
    public static long next(long word) {
        return Long.rotateLeft(word * 0xd1342543de82ef95L, 29);
    }

    /** More such words. Each comes straight from the first, so that the processor works them out side by side. */
    public static long third(long word) {
        return Long.rotateLeft(word * 0xaf251af3b0f025b5L, 31);
    }

    public static long fourth(long word) {
        return Long.rotateLeft(word * 0xb564ef22ec7aece5L, 27);
    }

    public static long fifth(long word) {
        return Long.rotateLeft(word * 0xf7c2ebc08f67f2b5L, 33);
    }

    public static int upper(long word) {
        return (int) (word >>> 32);
    }

    public static long odd(long word) {
        return word | 1;
    }

    public static int oddUpper(long word) {
        return upper(word) | 1;
    }

    /** Of either sign and any length, and never zero. */
    public static long divisor(long word) {
        return word >> (word >>> 8) | 1;
    }

    public static int smallDivisor(long word) {
        return (int) (word >> 32) >> (int) word | 1;
    }

    /** Of either sign, and small enough to be raised a few times. */
    public static long low(long word) {
        return word >> 1;
    }

    /** A little more than a number, in both of its halves. */
    public static long above(long number, long word) {
        return number + (word >>> 4 | 1L << 52);
    }

    /** The number itself, since no square has its second bit set. The JIT does not know that, so it must compare the two. */
    public static long copy(long number) {
        return number ^ (number * number & 2);
    }

    /** Any sign and mantissa, with exponents on both sides of 1, so that every bit of a product or a quotient takes both values. */
    public static double real(long word) {
        return Double.longBitsToDouble((word & 0x81ff_ffff_ffff_ffffL) + 0x3ef6_0000_0000_0000L);
    }

    public static float smallReal(long word) {
        return Float.intBitsToFloat((upper(word) & 0x8fff_ffff) + 0x37b0_0000);
    }

    /** The same for a sum, which takes the greater exponent. Those with the same scale are near enough for carries to spread. */
    public static double term(long word, long scale) {
        return Double.longBitsToDouble((word & 0x80ff_ffff_ffff_ffffL) + exponent(scale));
    }

    public static float smallTerm(long word, long scale) {
        return Float.intBitsToFloat((upper(word) & 0x87ff_ffff) + ((0x66 + ((int) scale & 31)) << 23));
    }

    public static double positive(long word) {
        return real(word & Long.MAX_VALUE);
    }

    /** Below 1, so that adding it leaves a product's exponent as likely high as low. */
    public static double slight(long word) {
        return real(word & ~(1L << 56));
    }

    public static float smallSlight(long word) {
        return smallReal(word & ~(1L << 59));
    }

    /** A number that fills an {@code int}, with a fraction. */
    public static double large(long word) {
        return Double.longBitsToDouble((word & 0x801f_ffff_ffff_ffffL) + 0x41c0_0000_0000_0000L);
    }

    /** A number that fills a {@code long}. */
    public static double huge(long word) {
        return Double.longBitsToDouble((word & 0x801f_ffff_ffff_ffffL) + 0x43c0_0000_0000_0000L);
    }

    /** In the order of the integers, as far as their bits allow. */
    public static double inOrder(long number) {
        return (double) number * 0x1p-58;
    }

    /** Three results are added to a rotated sum. Errors in one bit can cancel only within the three. */
    public static long fold(long sum, long a, long b, long c) {
        return Long.rotateLeft(sum, 7) + (a + b + c);
    }

    public static long foldInts(long sum, int a, int b, int c) {
        return Long.rotateLeft(sum, 7) + (a + b + c);
    }

    public static long foldReals(long sum, double a, double b, double c) {
        return fold(sum, Double.doubleToRawLongBits(a), Double.doubleToRawLongBits(b), Double.doubleToRawLongBits(c));
    }

    public static long foldFloats(long sum, float a, float b, float c) {
        return foldInts(sum, Float.floatToRawIntBits(a), Float.floatToRawIntBits(b), Float.floatToRawIntBits(c));
    }

    private static long exponent(long scale) {
        return (0x3e6 + (scale & 31)) << 52;
    }
}
