package dev.reprise.injection.internal.trial;

import dev.reprise.injection.internal.processor.Processor;
import dev.reprise.injection.internal.processor.Strike;
import dev.reprise.injection.internal.rewrite.RewritingLoader;
import dev.reprise.internal.selftest.units.NativeUnits;
import dev.reprise.internal.selftest.units.Unit;
import dev.reprise.internal.selftest.units.Units;
import dev.reprise.internal.selftest.units.VectorLoops;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.Map;
import java.util.Set;

/**
 * The self-test's units on a simulated processor, which would otherwise take most of a campaign's time. The results and
 * the count of operations are exactly those of the rewritten code. Where no fault is active during a call, the original
 * code runs instead; where one is active all through, its effect is a fixed function of the operands, and is remembered.
 */
public final class QuickUnits implements Units {
    private static final int REMEMBERED = 256;

    private final Units original = RewritingLoader.originalUnits();
    private final Units rewritten;
    private final Processor processor;

    /** The code is straight-line, so every call runs as many. */
    private final long arithmeticOperations;

    private final Answer[] answers = new Answer[REMEMBERED];

    private Answer lastStruck = new Answer(this, 0, 0, 0);
    private final Map<Unit, Blocks> blocks = new EnumMap<>(Unit.class);

    private record Answer(Object fault, long a, long b, long result) {}

    /** One unit's blocks: what each runs, and the answers that a sound core has given so far. */
    private record Blocks(
            long operations,
            Set<dev.reprise.injection.internal.processor.FaultUnit> used,
            long[] answers,
            BitSet known) {}

    public QuickUnits(RewritingLoader loader, Processor processor) {
        this.processor = processor;
        rewritten = loader.twinsOf(NativeUnits.class, Units.class).get();
        long before = processor.operations();
        rewritten.arithmetic(1, 1);
        arithmeticOperations = processor.operations() - before;
        Arrays.fill(answers, new Answer(this, 0, 0, 0));
    }

    @Override
    public long arithmetic(long a, long b) {
        Object fault = processor.steadyFor(arithmeticOperations);
        if (fault == null) {
            return rewritten.arithmetic(a, b);
        }
        int slot = (int) a & (REMEMBERED - 1);
        Answer known = answers[slot];
        boolean sound = fault.equals(Processor.SOUND);
        if (sound || (known.fault().equals(fault) && known.a() == a && known.b() == b)) {
            processor.skip(arithmeticOperations);
            return sound ? original.arithmetic(a, b) : known.result();
        }
        answers[slot] = new Answer(fault, a, b, rewritten.arithmetic(a, b));
        return answers[slot].result();
    }

    @Override
    public double math(int function, double x, double y) {
        return rewritten.math(function, x, y);
    }

    @Override
    public long round(Unit unit, long seed) {
        return rewritten.round(unit, seed);
    }

    @Override
    public long block(Unit unit, int block, VectorLoops loops) {
        Blocks all = blocks.get(unit);
        if (all == null) {
            // The first is run at start-up, on a sound core.
            long before = processor.operations();
            var used = processor.unitsUsedBy(() -> rewritten.block(unit, block, loops));
            blocks.put(unit, new Blocks(processor.operations() - before, used, new long[Unit.BLOCKS], new BitSet()));
            return original.block(unit, block, loops);
        }
        Object fault = processor.steadyFor(all.operations());
        if (fault == null) {
            return rewritten.block(unit, block, loops);
        } else if (fault instanceof Strike strike && all.used().contains(strike.unit)) {
            return struckBlock(strike, unit, block, loops, all.operations());
        }
        processor.skip(all.operations());
        if (!all.known().get(block)) {
            all.answers()[block] = original.block(unit, block, loops);
            all.known().set(block);
        }
        return all.answers()[block];
    }

    /** The agent repeats a block that has failed, for as long as it fails. */
    private long struckBlock(Strike strike, Unit unit, int block, VectorLoops loops, long operations) {
        if (lastStruck.fault().equals(strike) && lastStruck.a() == unit.ordinal() && lastStruck.b() == block) {
            processor.skip(operations);
        } else {
            lastStruck = new Answer(strike, unit.ordinal(), block, rewritten.block(unit, block, loops));
        }
        return lastStruck.result();
    }
}
