package dev.reprise.injection.internal.trial;

import dev.reprise.injection.internal.model.FaultModel;
import dev.reprise.injection.internal.processor.BitDefect;
import dev.reprise.injection.internal.processor.Effect;
import dev.reprise.injection.internal.processor.Exponential;
import dev.reprise.injection.internal.processor.FaultUnit;
import dev.reprise.injection.internal.processor.Operation;
import dev.reprise.injection.internal.processor.PatternDefect;
import dev.reprise.injection.internal.processor.Strike;
import dev.reprise.injection.internal.processor.VirtualProcessor;
import dev.reprise.internal.base.text.Names;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One trial's fault. The same draws are made whatever the agent's settings are, so every setting meets the same faults, though three replicas spread them over a third core.
 *
 * @param phase where in the period, or in the job, it begins: from 0 to 1
 * @param pick chooses the word of a memory fault, or the operation that gives a pattern
 * @param target which replica a memory fault strikes, or from 2 on the agent's own data
 * @param pattern what stands in for the defect, if a pattern activates the fault
 */
record DrawnFault(
        FaultModel model,
        double phase,
        int core,
        FaultUnit unit,
        BitDefect defect,
        double pick,
        int target,
        long phaseSeed,
        @Nullable PatternDefect pattern) {
    /** @param coresInUse a fault on a spare would do nothing */
    static DrawnFault draw(FaultModel model, SplittableRandom random, List<FaultUnit> units, int coresInUse) {
        double phase = random.nextDouble();
        int core = random.nextInt(Math.max(2, coresInUse)) % coresInUse;
        FaultUnit unit = units.get((int) (random.nextDouble() * units.size()));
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
                random.nextLong(),
                null);
    }

    /** The same, activated by a pattern in one of these operations. With none, the law leaves the unit alone, and any pattern will do. */
    DrawnFault patternedOn(List<Operation> operations) {
        Operation chosen = operations.isEmpty()
                ? new Operation(0, 0, Long.SIZE)
                : operations.get((int) (pick * operations.size()));
        return new DrawnFault(
                model, phase, core, unit, defect, pick, target, phaseSeed, PatternDefect.activatedBy(chosen, defect));
    }

    /** Whether it is a fault of this core's own. */
    boolean strikes(int anyCore) {
        return model.kind().strikesUnit() && (model.everyCore() || anyCore == core);
    }

    /** Sets it to begin at this time, and tells what it is in words. */
    void arm(VirtualProcessor processor, long start, MemoryFault memory, Consumer<String> tell) {
        if (model.kind() == FaultModel.Kind.HANG) {
            processor.hang(core, start);
            tell.accept("core " + core + " hangs");
            return;
        }
        if (model.kind() == FaultModel.Kind.MEMORY) {
            processor.at(start, () -> {
                processor.suspend();
                tell.accept(memory.strike(target, pick, defect.bit()));
                processor.resume();
            });
            return;
        }
        if (model.everyCore()) {
            processor.strikeEach(Arrays.stream(processor.cores())
                    .mapToObj(each -> strikeOn(each, start))
                    .toList());
        } else {
            processor.strike(strikeOn(core, start));
        }
        tell.accept(Names.of(model.kind()) + " fault of the " + Names.of(unit) + " unit on "
                + (model.everyCore() ? "every core" : "core " + core) + ": bit "
                + defect.bit() + ' ' + Names.of(defect.effect())
                + (pattern == null
                        ? ""
                        : ", if the first operand has " + pattern.first() + " and the second " + pattern.second()));
    }

    private Strike strikeOn(int struck, long start) {
        SplittableRandom phases = new SplittableRandom(phaseSeed);
        LongSupplier active = model.kind() == FaultModel.Kind.PERMANENT
                ? () -> Strike.FOR_EVER
                : () -> phaseNanos(phases, model.activeNanos());
        LongSupplier benign = model.kind() == FaultModel.Kind.INTERMITTENT
                ? () -> phaseNanos(phases, model.benignNanos())
                : () -> Strike.FOR_EVER;
        return new Strike(struck, unit, pattern == null ? defect : pattern, start, active, benign);
    }

    private static long phaseNanos(SplittableRandom random, long meanNanos) {
        return meanNanos == 0 ? Strike.ONE_RESULT : Exponential.phaseNanos(random, meanNanos);
    }
}
