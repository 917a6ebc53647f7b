package dev.reprise.internal.selftest.units;

/**
 * A part of a core that can be tested by itself, in blocks of rounds. A stuck bit shows only in a result that should have the other value, so
 * each unit has as many rounds in a block as give every bit each value at least {@link #CHANCES} times.
 */
public enum Unit {
    INT_ADD(5, 0x99ee58557313e3f4L),
    INT_MULTIPLY(24, 0x6e19d6ba3a620806L),
    INT_DIVIDE(32, 0x700dd06bf6815edfL),
    SHIFT(21, 0xb322cc518e8011acL),
    LOGIC(19, 0xb0b209264dedbb9fL),
    COMPARE(15, 0x3ba4312f2747f941L),
    CONVERT(5, 0x95680d83a4c8d898L),
    FLOAT_ADD(5, 0x47a2006a5cd830c5L),
    FLOAT_MULTIPLY(5, 0xe8e7f060a5fc0585L),
    /** Division and square root. */
    FLOAT_DIVIDE(4, 0x1e791e9819523d6eL),
    /** The functions of {@link Math} that only pick or round, such as {@code min} and {@code abs}. */
    SELECT(6, 0x93e765e0024686dcL),
    /** Those and the rest, such as {@code sin}. They differ between JVMs, so it has no signature. */
    MATH(22, 0),
    /** Fused multiply-add. */
    FMA(51, 0x35e79b9968fda68aL),
    /** The loops that the JIT turns into vector instructions. */
    VECTOR(1, 0xe8a8ad10f36d0596L);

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
