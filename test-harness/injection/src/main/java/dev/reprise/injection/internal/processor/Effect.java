package dev.reprise.injection.internal.processor;

/** What a fault does to a bit. A stuck bit that has the right value does no harm. */
public enum Effect {
    STUCK_AT_0,
    STUCK_AT_1,
    FLIPPED;

    /** @param bit from 0 to 63; a narrower result has it modulo its width, so that every operation is exposed */
    long on(long correct, int bit, int width) {
        long mask = 1L << (bit & (width - 1));
        return switch (this) {
            case STUCK_AT_0 -> correct & ~mask;
            case STUCK_AT_1 -> correct | mask;
            case FLIPPED -> correct ^ mask;
        };
    }
}
