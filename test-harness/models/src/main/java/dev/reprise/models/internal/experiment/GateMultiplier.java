package dev.reprise.models.internal.experiment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A signed 32-bit multiplier of two-input gates: radix-4 Booth recoding, a Wallace tree and a ripple adder. Each signal is a
 * word, so one pass multiplies 64 pairs. Not thread-safe.
 */
final class GateMultiplier {
    static final int NO_FAULT = -1;

    private static final int WIDTH = 64;
    private static final int ZERO = 0;
    private static final int ONE = 1;
    private static final int FIRST_GATE = 2 + 2 * Integer.SIZE;
    private static final int AND = 0;
    private static final int OR = 1;
    private static final int XOR = 2;

    /** The first signal of the Booth stage, of the tree, of the adder, and past the end. */
    final int[] stages = new int[4];

    private final List<int[]> built = new ArrayList<>();
    private final int[] gates;
    private final int[] product = new int[WIDTH];
    private final long[] signals;

    GateMultiplier() {
        stages[0] = FIRST_GATE;
        List<int[]> rows = booth();
        stages[1] = next();
        while (rows.size() > 2) {
            rows = compress(rows);
        }
        stages[2] = next();
        int carry = ZERO;
        for (int bit = 0; bit < WIDTH; bit++) {
            int[] sum = add(rows.get(0)[bit], rows.get(1)[bit], carry, bit);
            product[bit] = sum[0];
            carry = sum[1];
        }
        stages[3] = next();
        gates = built.stream().flatMapToInt(Arrays::stream).toArray();
        signals = new long[next()];
    }

    /** Up to 64 products, with one signal stuck. */
    long[] multiply(int[] a, int[] b, int stuck, boolean stuckAtOne) {
        Arrays.fill(signals, 0, FIRST_GATE, 0);
        signals[ONE] = -1;
        for (int lane = 0; lane < a.length; lane++) {
            for (int bit = 0; bit < Integer.SIZE; bit++) {
                signals[2 + bit] |= (a[lane] >>> bit & 1L) << lane;
                signals[2 + Integer.SIZE + bit] |= (b[lane] >>> bit & 1L) << lane;
            }
        }
        for (int at = 0, signal = FIRST_GATE; at < gates.length; at += 3, signal++) {
            long x = signals[gates[at + 1]];
            long y = signals[gates[at + 2]];
            // OR is AND and XOR together, which spares a branch that no predictor could learn.
            long value = (x & y & -(gates[at] >> 1 ^ 1)) | ((x ^ y) & -((gates[at] + 1) >> 1));
            signals[signal] = signal != stuck ? value : (stuckAtOne ? -1 : 0);
        }
        long[] products = new long[a.length];
        for (int lane = 0; lane < a.length; lane++) {
            for (int bit = 0; bit < WIDTH; bit++) {
                products[lane] |= (signals[product[bit]] >>> lane & 1) << bit;
            }
        }
        return products;
    }

    /** The processor's check: the upper half must only repeat the sign of the lower. */
    static boolean overflows(long product) {
        return product != (int) product;
    }

    private List<int[]> booth() {
        List<int[]> rows = new ArrayList<>();
        int[] corrections = new int[WIDTH];
        for (int shift = 0; shift < Integer.SIZE; shift += 2) {
            int low = shift == 0 ? ZERO : 2 + Integer.SIZE + shift - 1;
            int middle = 2 + Integer.SIZE + shift;
            int negative = middle + 1;
            int once = gate(XOR, low, middle);
            int twice = gate(AND, gate(XOR, negative, middle), gate(XOR, once, ONE));
            int[] row = new int[WIDTH];
            for (int bit = 0; bit <= Integer.SIZE; bit++) {
                int chosen = gate(
                        OR,
                        gate(AND, once, 2 + Math.min(bit, Integer.SIZE - 1)),
                        gate(AND, twice, bit == 0 ? ZERO : 1 + bit));
                row[shift + bit] = gate(XOR, chosen, negative);
            }
            Arrays.fill(row, shift + Integer.SIZE + 1, WIDTH, row[shift + Integer.SIZE]);
            corrections[shift] = negative;
            rows.add(row);
        }
        rows.add(corrections);
        return rows;
    }

    /** One level of the tree: every three rows become two. */
    private List<int[]> compress(List<int[]> rows) {
        List<int[]> fewer = new ArrayList<>();
        for (int i = 0; i + 2 < rows.size(); i += 3) {
            int[] sums = new int[WIDTH];
            int[] carries = new int[WIDTH + 1];
            for (int bit = 0; bit < WIDTH; bit++) {
                int[] sum = add(rows.get(i)[bit], rows.get(i + 1)[bit], rows.get(i + 2)[bit], bit);
                sums[bit] = sum[0];
                carries[bit + 1] = sum[1];
            }
            fewer.addAll(List.of(sums, carries));
        }
        fewer.addAll(rows.subList(rows.size() / 3 * 3, rows.size()));
        return fewer;
    }

    private int[] add(int x, int y, int z, int bit) {
        int half = gate(XOR, x, y);
        return new int[] {gate(XOR, half, z), bit == WIDTH - 1 ? ZERO : gate(OR, gate(AND, x, y), gate(AND, half, z))};
    }

    /** No gate is built for a constant zero, as no designer would build one. */
    private int gate(int type, int x, int y) {
        if (x == ZERO || y == ZERO) {
            return type == AND ? ZERO : x + y;
        }
        built.add(new int[] {type, x, y});
        return next() - 1;
    }

    private int next() {
        return FIRST_GATE + built.size();
    }
}
