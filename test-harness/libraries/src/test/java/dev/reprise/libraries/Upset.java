package dev.reprise.libraries;

import java.util.SplittableRandom;

/** What befalls one execution of a step. */
enum Upset {
    NONE,
    WRONG_VALUE,
    FED_TWICE,

    /** The library's object takes a wrong value, and the step throws before it has written its outputs. */
    THROWN;

    static Upset any(SplittableRandom random) {
        return values()[random.nextInt(1, values().length)];
    }
}
