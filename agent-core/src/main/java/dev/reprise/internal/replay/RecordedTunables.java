package dev.reprise.internal.replay;

import dev.reprise.internal.state.graph.SharedField;
import dev.reprise.internal.state.graph.Tunables;
import dev.reprise.internal.state.graph.Unloadable;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Signal;
import dev.reprise.internal.state.migration.Migration;
import dev.reprise.internal.state.migration.PathChange;
import dev.reprise.internal.state.migration.RecordedLaw;
import dev.reprise.internal.state.migration.TunableMigration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Gives today's tunable fields their recorded values for as long as the law's code runs. They are the program's too, so it then puts its own back. */
final class RecordedTunables {
    private final Tunables fields;
    private final TunableMigration migration;
    private final Consumer<String> notes;
    private final Map<Image, Image> mapped = new WeakHashMap<>();

    /** @param given the objects that each instance is given, as far as they are known */
    RecordedTunables(RecordedLaw recorded, Class<?> law, List<SharedField> given, Consumer<String> notes) {
        this.notes = notes;
        fields = Tunables.named(
                recorded.tunables().stream()
                        .map(Signal::name)
                        .flatMap(key -> given.stream()
                                .filter(place -> place.key().equals(key))
                                .findFirst()
                                .or(() -> SharedField.find(key, law.getClassLoader()))
                                .stream())
                        .toList(),
                law,
                recorded.initial().dictionary);
        migration = new TunableMigration(
                recorded, fields, new Migration.Rules(Set.of(), name -> true, new HashSet<>()), false);
    }

    <T> T with(Image values, Supplier<T> work) {
        return fields.isEmpty() ? work.get() : fields.with(mapped.computeIfAbsent(values, this::map), work, this::tell);
    }

    private Image map(Image values) {
        try {
            Migration.Mapped today = migration.map(values);
            today.changes().stream()
                    .filter(PathChange::isRefusal)
                    .forEach(change ->
                            notes.accept("it has today's value for the tunable " + change.withoutAdvice() + '.'));
            return today.image();
        } catch (RuntimeException e) {
            tell(e);
            return fields.image().copy();
        }
    }

    private void tell(RuntimeException e) {
        notes.accept("its tunable fields cannot take their recorded values: "
                + (e instanceof Unloadable ? e.getMessage() : e));
    }
}
