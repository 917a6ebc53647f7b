package dev.reprise.injection.internal.trial;

import dev.reprise.ControlLaw;
import dev.reprise.injection.internal.access.LawAccess;
import dev.reprise.injection.internal.model.Subject;
import dev.reprise.injection.internal.processor.FaultUnit;
import dev.reprise.injection.internal.processor.Operation;
import dev.reprise.injection.internal.processor.Strike;
import dev.reprise.injection.internal.processor.VirtualProcessor;
import dev.reprise.injection.internal.rewrite.RewritingLoader;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;

/**
 * The operations that the laws do on one unit. A twin of each law repeats every job on a processor of its own, so nothing of the agent's work is
 * among them.
 */
final class OperandLog {
    private static final int MOST_KEPT = 4_096;

    private final VirtualProcessor processor = new VirtualProcessor();
    private final List<Supplier<? extends ControlLaw>> twins;
    private final SplittableRandom random = new SplittableRandom(0);
    private final List<Operation> kept = new ArrayList<>();
    private long heard;

    /** @param source where the laws' classes are */
    OperandLog(Subject subject, ClassLoader source, FaultUnit unit) {
        twins = subject.factories(new RewritingLoader(source, processor, false).twinsOf(subject.type(), Object.class));
        processor.strike(Strike.permanent(0, unit, this::hear, 0));
    }

    /** Has a new twin repeat the jobs of the task in this place, for one trial. */
    void follow(int place, JudgedTask<?> task, LawAccess access) {
        processor.suspend();
        task.repeatOn(twins.get(place), access.withReferenceFrom(twins.get(place)));
        processor.resume();
    }

    /** All of them, or a fair sample. */
    List<Operation> operations() {
        return List.copyOf(kept);
    }

    private long hear(int operation, long a, long b, long correct, int width) {
        long place = random.nextLong(++heard);
        if (kept.size() < MOST_KEPT) {
            kept.add(new Operation(a, b, width));
        } else if (place < MOST_KEPT) {
            kept.set((int) place, new Operation(a, b, width));
        }
        return correct;
    }
}
