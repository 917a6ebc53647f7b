package dev.reprise.internal.selftest.units;

/**
 * Loops of the plain kind that the JIT turns into vector instructions, with the arrays that they need. Each call writes all that it reads, so
 * nothing is kept between two. One thread at a time.
 */
public final class VectorLoops {
    private static final int LENGTH = 64;

    /** The results that {@link #addAndMultiply} checks, and those that {@link #fuse} does. */
    public static final int OPERATIONS = 5 * LENGTH;

    public static final int FUSED_OPERATIONS = 3 * LENGTH;

    private final double[] reals = new double[LENGTH];
    private final double[] realSums = new double[LENGTH];
    private final double[] realProducts = new double[LENGTH];
    private final float[] floats = new float[LENGTH];
    private final float[] floatSums = new float[LENGTH];
    private final float[] floatProducts = new float[LENGTH];
    private final int[] integers = new int[LENGTH];

    long addAndMultiply(long seed) {
        long last = draw(seed);
        addAndMultiply(reals, Operands.slight(last), Operands.real(seed), realSums, realProducts);
        addAndMultiply(floats, Operands.smallSlight(last), Operands.smallReal(seed), floatSums, floatProducts);
        multiplyAndAdd(integers, Operands.oddUpper(seed), (int) last);
        long sum = 0;
        for (int i = 0; i < LENGTH; i++) {
            long doubles = Operands.fold(0, raw(realSums[i]), raw(realProducts[i]), integers[i]);
            sum = Long.rotateLeft(sum, 11) + Operands.fold(doubles, raw(floatSums[i]), raw(floatProducts[i]), 0);
        }
        return sum;
    }

    long fuse(long seed) {
        long last = draw(seed);
        double factor = Operands.real(seed);
        fuse(reals, factor, Operands.slight(last), realSums);
        fuse(floats, Operands.smallReal(seed), Operands.smallSlight(last), floatSums);
        long sum = 0;
        for (int i = 0; i < LENGTH; i++) {
            // The rotation keeps this loop, and so its own operation, scalar.
            long scalar = raw(Math.fma(reals[i], realSums[i], factor));
            sum = Long.rotateLeft(sum, 11) + Operands.fold(0, raw(realSums[i]), raw(floatSums[i]), scalar);
        }
        return sum;
    }

    private long draw(long seed) {
        long word = seed;
        for (int i = 0; i < LENGTH; i++) {
            word = Operands.next(word);
            reals[i] = Operands.real(word);
            floats[i] = Operands.smallReal(word << 16);
            integers[i] = (int) word;
        }
        return Operands.next(word);
    }

    private static void addAndMultiply(double[] in, double term, double factor, double[] sums, double[] products) {
        for (int i = 0; i < in.length; i++) {
            sums[i] = in[i] + term;
            products[i] = in[i] * factor;
        }
    }

    private static void addAndMultiply(float[] in, float term, float factor, float[] sums, float[] products) {
        for (int i = 0; i < in.length; i++) {
            sums[i] = in[i] + term;
            products[i] = in[i] * factor;
        }
    }

    private static void multiplyAndAdd(int[] numbers, int factor, int term) {
        for (int i = 0; i < numbers.length; i++) {
            numbers[i] = numbers[i] * factor + term;
        }
    }

    private static void fuse(double[] in, double factor, double term, double[] out) {
        for (int i = 0; i < in.length; i++) {
            out[i] = Math.fma(in[i], factor, term);
        }
    }

    private static void fuse(float[] in, float factor, float term, float[] out) {
        for (int i = 0; i < in.length; i++) {
            out[i] = Math.fma(in[i], factor, term);
        }
    }

    private static long raw(double value) {
        return Double.doubleToRawLongBits(value);
    }

    private static long raw(float value) {
        return Float.floatToRawIntBits(value);
    }
}
