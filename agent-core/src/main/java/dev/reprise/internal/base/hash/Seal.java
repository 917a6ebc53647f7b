package dev.reprise.internal.base.hash;

/**
 * Tells whether words have been damaged. Any change to one word changes the seal. It is not linear, so two flipped bits cancel
 * no more often than chance has it.
 */
public final class Seal {
    private static final long ODD = 0x9fb21c651e98df25L;

    private static final int FEW = 6;

    private Seal() {}

    /** Four chains run side by side, because each multiplication waits for the one before. */
    public static long of(long[] words, int length) {
        long a = length;
        long b = ~a;
        long c = ODD;
        long d = ~c;
        int i = 0;
        for (; i < length - 3; i += 4) {
            a = add(a, words[i]);
            b = add(b, words[i + 1]);
            c = add(c, words[i + 2]);
            d = add(d, words[i + 3]);
        }
        for (; i < length; i++) {
            a = add(a, words[i]);
        }
        return add(add(add(add(add(0, a), b), c), d), 0);
    }

    /** Another seal, for words that are never stored. A few take one chain, since joining four would take longer than the words do. */
    public static long inMemory(long[] words, int length) {
        if (length > FEW) {
            return of(words, length);
        }
        long chain = ODD + length;
        for (int i = 0; i < length; i++) {
            chain = add(chain, words[i]);
        }
        return chain;
    }

    /** The same of small numbers. */
    public static long of(int[] numbers, int length) {
        long chain = length;
        for (int i = 0; i < length; i++) {
            chain = add(chain, numbers[i]);
        }
        return chain;
    }

    /** Extends a seal by one word. */
    public static long add(long chain, long word) {
        long sum = chain + word;
        return (sum ^ sum >>> 29) * ODD;
    }
}
