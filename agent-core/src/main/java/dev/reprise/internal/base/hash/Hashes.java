package dev.reprise.internal.base.hash;

/** Hashes that are the same in every process, since journals store them. */
public final class Hashes {
    private Hashes() {}

    /** Scrambles a word, one to one. This is the finaliser of Steele, Lea and Flood's SplitMix64. */
    public static long mix(long word) {
        long z = (word ^ (word >>> 30)) * 0xbf58476d1ce4e5b9L;
        z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
        return z ^ (z >>> 31);
    }

    /** Adds a word to a hash. Order matters. */
    public static long combine(long hash, long word) {
        return mix(hash * 0x9e3779b97f4a7c15L + word + 1);
    }

    public static long of(String text) {
        long hash = text.length();
        for (int i = 0; i < text.length(); i++) {
            hash = combine(hash, text.charAt(i));
        }
        return hash;
    }

    /** A class's name without the address that the JVM appends to a lambda's. */
    public static String stableName(Class<?> type) {
        return type.isHidden() ? type.getNestHost().getName() + "$$Lambda" : type.getName();
    }
}
