package dev.reprise.internal.units;

/**
 * A part of a core that can be tested by itself, in blocks of rounds. A stuck bit shows only in a result that should have the other value, so
 * each unit has as many rounds in a block as give every bit each value at least {@link #CHANCES} times.
 */
public enum Unit {
    INT_ADD(18, 0xc585727ca4498670L),
    INT_MULTIPLY(23, 0x9f80765397aa7629L),
    INT_DIVIDE(34, 0x2728c07b1d3201f0L),
    SHIFT(22, 0x7733ecc5abdbc79bL),
    LOGIC(22, 0x28d9dc8acb8760ffL),
    COMPARE(22, 0x1d588f109487e87dL),
    CONVERT(22, 0x8052deb82b8788d2L),
    FLOAT_ADD(20, 0x7d15f0baa5d95abdL),
    FLOAT_MULTIPLY(20, 0x7656af7d2b4a70caL),
    /** Division and square root. */
    FLOAT_DIVIDE(20, 0x20308e481ea92f4eL),
    /** The functions of {@link Math} that only pick or round, such as {@code min} and {@code abs}. */
    SELECT(19, 0xc979d9ddb0bbf947L),
    /** Those and the rest, such as {@code sin}. They differ between JVMs, so it has no signature. */
    MATH(22, 0),
    /** Fused multiply-add. */
    FMA(51, 0x91197efffa0c7831L),
    /** The loops that the JIT turns into vector instructions. */
    VECTOR(1, 0x66ebdb0a7679ac33L);

    /** How often a block shows a faulty bit, if all operands activate the fault. */
    public static final int CHANCES = 128;

    /** How many blocks each unit has. */
    public static final int BLOCKS = 4_096;

    public final int rounds;

    /** The hash of all its blocks' answers, every bit of which Java fixes. */
    public final long signature;

    Unit(int rounds, long signature) {
        this.rounds = rounds;
        this.signature = signature;
    }
}
