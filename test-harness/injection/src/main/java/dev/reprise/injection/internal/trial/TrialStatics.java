package dev.reprise.injection.internal.trial;

import dev.reprise.ControlLaw;
import dev.reprise.injection.internal.access.LawAccess;
import dev.reprise.injection.internal.access.StaticState;
import dev.reprise.injection.internal.access.Tuning;
import java.util.List;
import java.util.function.Supplier;

/**
 * Keeps a law's static fields from carrying anything between trials. If it uses any, the judge's reference gets classes of its own, since
 * other threads use the original ones; and after each trial both its fields and the replicas' are put back.
 */
final class TrialStatics {
    final Supplier<? extends ControlLaw> reference;
    final LawAccess access;

    private final List<StaticState> saved;
    private boolean spoiled;

    /** @param copies gives a factory whose classes only this thread uses */
    TrialStatics(
            LawAccess law,
            Tuning tuning,
            Supplier<? extends ControlLaw> original,
            Supplier<Supplier<? extends ControlLaw>> copies) {
        StaticState replicas = law.staticsOfReplicas();
        reference = replicas.isEmpty() ? original : copies.get();
        tuning.copy(law.type(), reference.get().getClass());
        access = replicas.isEmpty() ? law : law.withReferenceFrom(reference);
        saved = replicas.isEmpty() ? List.of() : List.of(replicas, access.staticsOfReference());
    }

    void putBack() {
        spoiled |= !saved.stream().allMatch(StaticState::putBack);
    }

    boolean isSpoiled() {
        return spoiled;
    }
}
