package dev.reprise.injection.internal.trial;

import dev.reprise.injection.internal.processor.Processor;
import dev.reprise.injection.internal.rewrite.RewritingLoader;
import dev.reprise.internal.selftest.NativeUnits;
import dev.reprise.internal.selftest.Units;

/**
 * The self-test's units on a simulated processor. Where no fault can be active during a call, it runs the original code
 * and counts the operations that the rewritten code would have run. The result is the same, several times sooner.
 */
public final class QuickUnits implements Units {
    private final Units original = new NativeUnits();
    private final Units rewritten;
    private final Processor processor;

    /** The code is straight-line, so every call runs as many. */
    private final long arithmeticOperations;

    public QuickUnits(RewritingLoader loader, Processor processor) {
        this.processor = processor;
        rewritten = loader.twinsOf(NativeUnits.class, Units.class).get();
        long before = processor.operations();
        rewritten.arithmetic(1, 1);
        arithmeticOperations = processor.operations() - before;
    }

    @Override
    public long arithmetic(long a, long b) {
        return processor.skipIfSound(arithmeticOperations) ? original.arithmetic(a, b) : rewritten.arithmetic(a, b);
    }

    @Override
    public double math(int function, double x, double y) {
        return rewritten.math(function, x, y);
    }
}
