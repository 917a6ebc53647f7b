package dev.reprise.injection.internal.trial;

import dev.reprise.injection.internal.model.FaultModel;
import dev.reprise.injection.internal.processor.BitDefect;
import dev.reprise.injection.internal.processor.Effect;
import dev.reprise.injection.internal.processor.Exponential;
import dev.reprise.injection.internal.processor.Strike;
import dev.reprise.injection.internal.processor.Unit;
import dev.reprise.injection.internal.processor.VirtualProcessor;
import dev.reprise.internal.formatone.Graph;
import dev.reprise.internal.formatone.Layout;
import dev.reprise.internal.law.ReplicaPair;
import dev.reprise.internal.text.Names;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;

/**
 * One trial's fault. The same draws are made whatever the agent's settings are, so every setting meets the same faults.
 *
 * @param phase where in the period, or in the job, it begins: from 0 to 1
 * @param pick chooses the word of a memory fault
 * @param target which replica or copy of the verified state a memory fault strikes
 */
record DrawnFault(
        FaultModel model,
        double phase,
        int core,
        Unit unit,
        BitDefect defect,
        double pick,
        int target,
        long phaseSeed) {
    /** @param coresInUse a fault on a spare would do nothing */
    static DrawnFault draw(FaultModel model, SplittableRandom random, List<Unit> units, int coresInUse) {
        double phase = random.nextDouble();
        int core = random.nextInt(2) % coresInUse;
        Unit unit = units.get((int) (random.nextDouble() * units.size()));
        Effect effect = Effect.values()[random.nextInt(Effect.values().length)];
        BitDefect defect = new BitDefect(
                Objects.requireNonNullElse(model.effect(), effect),
                random.nextInt(Long.SIZE),
                model.activation(),
                random.nextLong());
        return new DrawnFault(
                model,
                phase,
                core,
                Objects.requireNonNullElse(model.unit(), unit),
                defect,
                random.nextDouble(),
                random.nextInt(4),
                random.nextLong());
    }

    /** Sets it to begin at this time, and returns what it is in words. */
    String arm(VirtualProcessor processor, long start, Layout layout, ReplicaPair pair) {
        if (model.kind() == FaultModel.Kind.HANG) {
            processor.hang(core, start);
            return "core " + core + " hangs";
        }
        if (model.kind() == FaultModel.Kind.MEMORY) {
            return armFlip(processor, start, layout, pair);
        }
        SplittableRandom phases = new SplittableRandom(phaseSeed);
        LongSupplier active = model.kind() == FaultModel.Kind.PERMANENT
                ? () -> Strike.FOR_EVER
                : () -> phaseNanos(phases, model.activeNanos());
        LongSupplier benign = model.kind() == FaultModel.Kind.INTERMITTENT
                ? () -> phaseNanos(phases, model.benignNanos())
                : () -> Strike.FOR_EVER;
        processor.strike(new Strike(core, unit, defect, start, active, benign));
        return Names.of(model.kind()) + " fault of the " + Names.of(unit) + " unit on core " + core + ": bit "
                + defect.bit() + ' ' + Names.of(defect.effect());
    }

    private String armFlip(VirtualProcessor processor, long start, Layout layout, ReplicaPair pair) {
        int[] words = IntStream.range(0, layout.firstOutput())
                .filter(word -> layout.signals().get(word).kind().bits() > 0)
                .toArray();
        if (words.length == 0) {
            return "a bit would flip, but the law has no primitive state";
        }
        int word = words[(int) (pick * words.length)];
        int bit = defect.bit() % layout.signals().get(word).kind().bits();
        processor.at(start, () -> {
            if (target >= 2) {
                pair.verifiedImage(target - 2)[word] ^= 1L << bit;
                return;
            }
            // Through a view of its own, so that the agent's buffers learn nothing.
            Graph view = new Graph(layout, pair.replica(target).law());
            if (view.capture()) {
                view.current().words()[word] ^= 1L << bit;
                view.restore(view.current());
            }
        });
        return "bit " + bit + " of `" + layout.signals().get(word).name() + "` flips in "
                + (target < 2 ? "replica " + (target + 1) : "the verified state");
    }

    private static long phaseNanos(SplittableRandom random, long meanNanos) {
        return meanNanos == 0 ? Strike.ONE_RESULT : Exponential.phaseNanos(random, meanNanos);
    }
}
