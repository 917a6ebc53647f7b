package dev.reprise.internal.state.replica;

/**
 * How one run ended, in one word. Two runs ended alike exactly if their words are equal.
 *
 * <pre>| kind: 8 bits | step: 24 bits | detail: 32 bits |</pre>
 *
 * The detail of a completed run numbers the distinct images of its job. That of an error tells it from other errors.
 */
public final class RunEnd {
    /** The most steps that a job may have. */
    public static final int MOST_STEPS = 1 << 20;

    /** A completed run whose image has not been numbered. */
    public static final long COMPLETED = 0;

    /** The kinds. Journals store the ordinal. */
    public enum Kind {
        COMPLETED,
        /** A step threw. */
        SIGNALLED,
        /** An acceptance test failed. */
        REJECTED,
        /** The state took a shape that commissioning never saw. The detail is the signal. */
        UNMAPPED,
        /** The replica could not be returned to the verified state. */
        DAMAGED,
        /** The same, but the state is sound: the law's own load or save went wrong. */
        UNLOADED,
        /** The JVM ran out of memory or stack, or could not link a class. That says nothing of a core. */
        JVM_ERROR
    }

    private static final Kind[] KINDS = Kind.values();

    private RunEnd() {}

    public static long of(Kind kind, int step, int detail) {
        return (long) kind.ordinal() << 56 | (long) step << 32 | Integer.toUnsignedLong(detail);
    }

    public static Kind kind(long outcome) {
        return KINDS[(int) (outcome >>> 56)];
    }

    public static boolean completed(long outcome) {
        return outcome >>> 56 == 0;
    }

    /** Whether something was thrown, by the law or by the JVM. */
    public static boolean threw(long outcome) {
        return kind(outcome) == Kind.SIGNALLED || kind(outcome) == Kind.JVM_ERROR;
    }

    /** Whether what was thrown is the JVM's own trouble. */
    public static boolean isJvmError(Throwable thrown) {
        return thrown instanceof VirtualMachineError || thrown instanceof LinkageError;
    }

    public static int step(long outcome) {
        return (int) (outcome >>> 32) & 0xff_ffff;
    }

    public static int detail(long outcome) {
        return (int) outcome;
    }
}
