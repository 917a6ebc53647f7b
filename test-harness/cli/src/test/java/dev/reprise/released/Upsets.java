package dev.reprise.released;

import java.util.function.IntSupplier;

/** Where a recording puts its faults, and the time that a step takes. In replay there are none. Frozen. */
final class Upsets {
    static final int THROWS = -1;

    static IntSupplier source = () -> 0;

    private Upsets() {}

    /** The error in this step's result, which is 0 on a sound core. */
    static int next() {
        int upset = source.getAsInt();
        if (upset == THROWS) {
            throw new ArithmeticException("upset");
        }
        return upset;
    }
}
