package dev.reprise.internal.state.commissioning;

import static java.util.Objects.requireNonNull;

import dev.reprise.Task;
import dev.reprise.internal.state.clock.JavaAgent;
import dev.reprise.internal.state.clock.LawClock;
import dev.reprise.internal.state.code.ClassFile;
import dev.reprise.internal.state.code.FieldUses;
import dev.reprise.internal.state.graph.Fields;
import dev.reprise.internal.state.graph.SharedData;
import dev.reprise.internal.state.graph.SharedField;
import dev.reprise.internal.state.graph.SharedRoles;
import dev.reprise.internal.state.replica.Refusals;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Sorts what a law's instances share into what it writes, on which no result may rest, and what it only reads. */
final class SharedDataAnalysis {
    /** How far other values are tried within a static field's objects. */
    private static final int MOST_DEPTH = 2;

    private final Task<?> task;
    private final Survey survey;
    private final List<SharedField> written = new ArrayList<>();
    private final List<SharedField> read = new ArrayList<>();

    /** @param statics it has watched some jobs */
    SharedDataAnalysis(Task<?> task, Survey survey, StaticWatch statics) {
        this.task = task;
        this.survey = survey;
        for (SharedField place : survey.shared().all()) {
            boolean lazy = survey.shared().isOwn(place) && survey.shared().isSetForGood(place);
            boolean writes = !lazy && survey.shared().uses.writes(requireNonNull(place.field()));
            (statics.hasChanged(place) || writes ? written : read).add(place);
        }
        read.addAll(survey.given());
    }

    /** @throws CommissioningException if a result rests on a field that the law writes */
    void requireNoResultRestsOnWrites(HiddenStateSearch search, Runnable beat) {
        FieldUses uses = survey.shared().uses;
        for (SharedField place : written) {
            if (uses.reads(requireNonNull(place.field())) && search.isSwayedBy(OtherValues.of(place, uses), beat)) {
                throw Refusals.restsOnStatic(place.name());
            }
        }
        survey.shared().all().stream()
                .filter(place -> !place.isWord())
                .forEach(place -> requireNoneWithin(place.name(), place.get(), MOST_DEPTH, search, beat));
    }

    /** The keys of the application's own fields that the law writes. */
    Set<String> writtenKeys() {
        return written.stream()
                .filter(survey.shared()::isOwn)
                .map(SharedField::key)
                .collect(Collectors.toSet());
    }

    private void requireNoneWithin(
            String path, @Nullable Object object, int depth, HiddenStateSearch search, Runnable beat) {
        FieldUses uses = survey.shared().uses;
        boolean plain = object != null
                && depth > 0
                && !(object instanceof Enum)
                && !ClassFile.isJdk(object.getClass().getName());
        for (Field field : object != null && plain ? Fields.declaredBy(object.getClass()) : List.<Field>of()) {
            SharedField place = new SharedField(path + '.' + field.getName(), field, object);
            if (!uses.reads(field) || !field.trySetAccessible()) {
                continue;
            }
            if (uses.writes(field)
                    && survey.shared().isOwn(place)
                    && search.isSwayedBy(OtherValues.of(place, uses), beat)) {
                throw Refusals.restsOnStatic(place.key());
            } else if (!place.isWord()) {
                requireNoneWithin(place.key(), place.get(), depth - 1, search, beat);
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
