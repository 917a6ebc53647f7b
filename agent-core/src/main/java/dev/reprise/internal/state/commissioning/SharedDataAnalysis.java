package dev.reprise.internal.state.commissioning;

import static java.util.Objects.requireNonNull;

import dev.reprise.Task;
import dev.reprise.internal.state.clock.JavaAgent;
import dev.reprise.internal.state.clock.LawClock;
import dev.reprise.internal.state.code.FieldUses;
import dev.reprise.internal.state.graph.SharedData;
import dev.reprise.internal.state.graph.SharedField;
import dev.reprise.internal.state.graph.SharedRoles;
import dev.reprise.internal.state.replica.Refusals;
import java.util.ArrayList;
import java.util.List;

/** Sorts what a law's instances share into what it writes, on which no result may rest, and what it only reads. */
final class SharedDataAnalysis {
    private final Task<?> task;
    private final Survey survey;
    private final List<SharedField> written = new ArrayList<>();
    private final List<SharedField> read = new ArrayList<>();

    /** @param statics it has watched some jobs */
    SharedDataAnalysis(Task<?> task, Survey survey, StaticWatch statics) {
        this.task = task;
        this.survey = survey;
        for (SharedField place : survey.shared().all()) {
            (statics.hasChanged(place) || survey.shared().uses.writes(requireNonNull(place.field())) ? written : read)
                    .add(place);
        }
        read.addAll(survey.sharing.given());
    }

    /** @throws CommissioningException if a result rests on a field that the law writes */
    void requireNoResultRestsOnWrites(HiddenStateSearch search, Runnable beat) {
        FieldUses uses = survey.shared().uses;
        for (SharedField place : written) {
            if (uses.reads(requireNonNull(place.field())) && search.isSwayedBy(OtherValues.of(place, uses), beat)) {
                throw Refusals.restsOnStatic(place.name());
            }
        }
    }

    /** @throws CommissioningException if a name that the task calls tunable is of nothing that could be */
    SharedData data() {
        for (String name : task.tunables()) {
            if (read.stream().noneMatch(place -> place.isNamed(name))) {
                throw Refusals.noSuchTunable(
                        name, read.stream().map(SharedField::name).toList());
            }
        }
        SharedRoles roles =
                new SharedRoles(survey.shared(), survey.mapping().layout().catalog, task.constants(), task.tunables());
        read.forEach(roles::add);
        // The date may also be read by a constructor alone, whose code is not followed.
        LawClock clock = survey.mapping().clock();
        if (JavaAgent.isLoaded()
                && (clock.wasRead()
                        || !survey.shared()
                                .reach
                                .callsOutTo(LawClock.REDIRECTED)
                                .isEmpty())) {
            roles.addTunable(SharedField.epochOf(clock));
        }
        return roles.data();
    }
}
