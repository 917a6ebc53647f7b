package dev.reprise.injection.internal.rewrite;

import static java.lang.invoke.MethodType.methodType;

import dev.reprise.injection.internal.processor.FaultUnit;
import dev.reprise.injection.internal.processor.Processor;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.Arrays;

/**
 * Passes the results of rewritten code through a processor. Each {@link RewritingLoader} has a copy of this class, and so
 * a processor of its own. The hooks are small enough for the JIT always to inline them.
 *
 * <p>A {@code code} is the operation, shifted left by four bits, and the ordinal of its {@link FaultUnit}.
 */
public final class Alu {
    /** A length beyond this, once a fault has struck, would really take the harness's memory. */
    private static final int LONGEST_FAULTY_ARRAY = 1 << 16;

    private static final int COMPARE = FaultUnit.COMPARE.ordinal();
    private static final Processor CPU = RewritingLoader.processorOf(Alu.class);

    /**
     * {@link Processor#result}. Not final, so that the JIT cannot inline it: copied into every operation of a law, it
     * makes compiling take longer than the campaign.
     */
    @SuppressWarnings({"FieldCanBeFinal", "NonFinalStaticField"})
    private static MethodHandle slowPath = findSlowPath();

    private Alu() {}

    public static int result(int value, long a, long b, int code) {
        return CPU.sound(code) ? value : (int) slow(code, a, b, value, Integer.SIZE);
    }

    public static long result(long value, long a, long b, int code) {
        return CPU.sound(code) ? value : slow(code, a, b, value, Long.SIZE);
    }

    public static float result(float value, long a, long b, int code) {
        return CPU.sound(code) ? value : Float.intBitsToFloat((int) slow(code, a, b, bits(value), Float.SIZE));
    }

    public static double result(double value, long a, long b, int code) {
        return CPU.sound(code) ? value : Double.longBitsToDouble(slow(code, a, b, bits(value), Double.SIZE));
    }

    /** Takes and gives -1, 0 or 1. */
    public static int comparison(int order, long a, long b, int code) {
        return CPU.sound(code) ? order : spoilFlags(order, a, b, code);
    }

    public static int compare(int a, int b) {
        return comparison(Integer.compare(a, b), a, b, COMPARE);
    }

    /** {@link Arrays#equals(long[], int, int, long[], int, int)}, which is how the agent compares images. */
    public static boolean same(long[] a, int aFrom, int aTo, long[] b, int bFrom, int bTo) {
        boolean alike = aTo - aFrom == bTo - bFrom;
        for (int i = aFrom, j = bFrom; alike && i < aTo; i++, j++) {
            alike = comparison(Long.compare(a[i], b[j]), a[i], b[j], COMPARE) == 0;
        }
        return alike;
    }

    public static int length(int length) {
        if (length > LONGEST_FAULTY_ARRAY && CPU.struck()) {
            throw new OutOfMemoryError();
        }
        return length;
    }

    public static void loop() {
        CPU.loop();
    }

    public static void suspend() {
        CPU.suspend();
    }

    public static void resume() {
        CPU.resume();
    }

    public static long bits(int value) {
        return value;
    }

    public static long bits(long value) {
        return value;
    }

    /** With one NaN, since payloads differ between JIT tiers and a trial must repeat. */
    public static long bits(float value) {
        return Float.floatToIntBits(value);
    }

    public static long bits(double value) {
        return Double.doubleToLongBits(value);
    }

    private static long slow(int code, long a, long b, long correct, int width) {
        try {
            return (long) slowPath.invokeExact(code, a, b, correct, width);
        } catch (RuntimeException | Error e) {
            throw e;
        } catch (Throwable e) {
            throw new IllegalStateException(e);
        }
    }

    private static MethodHandle findSlowPath() {
        try {
            return MethodHandles.lookup()
                    .bind(
                            CPU,
                            "result",
                            methodType(long.class, int.class, long.class, long.class, long.class, int.class));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(e.getMessage(), e);
        }
    }

    /** A comparison's result is two flags, less and equal, and a fault spoils one of them. */
    private static int spoilFlags(int order, long a, long b, int code) {
        long flags = slow(code, a, b, (order < 0 ? 1 : 0) | (order == 0 ? 2 : 0), 2);
        return (flags & 2) != 0 ? 0 : 1 - 2 * (int) flags;
    }
}
