package dev.reprise.injection.internal.processor;

/**
 * The operands of one operation, as bits. An {@code int} or a {@code float} is extended by its sign.
 *
 * @param width how many bits its result has
 */
public record Operation(long a, long b, int width) {
    /** How many bits of an operand are its own. */
    int operandBits() {
        return width < Long.SIZE && a == (int) a && b == (int) b ? Integer.SIZE : Long.SIZE;
    }
}
