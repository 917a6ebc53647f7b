package dev.reprise.internal.state.migration;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.ControlLaw;
import dev.reprise.Health;
import dev.reprise.internal.state.commissioning.Survey;
import dev.reprise.internal.state.graph.FieldRoles;
import dev.reprise.internal.state.image.Dictionary;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.replica.Replica;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Maps an instance of one version of a law to another, as a candidate does. */
final class TwoVersions {
    final ControlLaw mapped;
    final List<PathChange> changes;

    TwoVersions(
            Supplier<? extends ControlLaw> older,
            Consumer<ControlLaw> jobs,
            Supplier<? extends ControlLaw> newer,
            String... anew) {
        Replica old = replicaOf(older);
        Image initial = old.image().copy();
        jobs.accept(old.law());
        assertThat(old.graph().capture()).isTrue();
        Survey survey = new Survey(newer, FieldRoles.USUAL, new Dictionary(), graph -> {});
        Replica today = new Replica(survey.mapping(), newer.get(), -1);
        today.graph().capture();
        RecordedLaw recorded = new RecordedLaw(initial, List.of(), List.of(), initial, names);
        Migration.Mapped result = new Migration(
                        recorded,
                        survey.mapping().layout(),
                        today.image().copy(),
                        new Migration.Rules(Set.of(anew), name -> false, new HashSet<>()))
                .state(old.image(), null);
        today.graph().loading().load(result.image(), today.graph().snapshot());
        mapped = today.law();
        changes = result.changes();
    }

    private Map<Long, String> names;

    List<String> paths(Health.Fate fate) {
        return changes.stream()
                .filter(change -> change.fate() == fate)
                .map(PathChange::path)
                .toList();
    }

    private Replica replicaOf(Supplier<? extends ControlLaw> factory) {
        Survey survey = new Survey(factory, FieldRoles.USUAL, new Dictionary(), graph -> {});
        names = survey.mapping().layout().catalog.shared.names();
        Replica replica = new Replica(survey.mapping(), factory.get(), -1);
        replica.graph().capture();
        return replica;
    }
}
