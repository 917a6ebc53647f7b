package dev.reprise.injection.internal.processor;

/** The parts of a core that a fault can strike. */
public enum FaultUnit {
    INT_ADD,
    INT_MULTIPLY,
    INT_DIVIDE,
    SHIFT,
    LOGIC,
    COMPARE,
    CONVERT,
    FLOAT_ADD,
    FLOAT_MULTIPLY,
    /** Division, remainder and square root. */
    FLOAT_DIVIDE,
    /** The other functions of {@link Math} and {@link StrictMath}. */
    MATH
}
