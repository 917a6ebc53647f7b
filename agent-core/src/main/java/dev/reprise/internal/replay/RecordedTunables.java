package dev.reprise.internal.replay;

import dev.reprise.internal.journal.StateHeader;
import dev.reprise.internal.state.graph.SharedField;
import dev.reprise.internal.state.graph.Tunables;
import dev.reprise.internal.state.graph.Unloadable;
import dev.reprise.internal.state.image.Image;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Gives today's tunable fields their recorded values for as long as the law's code runs. They are the program's too, so it then puts its own back. */
final class RecordedTunables {
    private final Tunables fields;
    private final Consumer<String> notes;

    /** @param given the objects that each instance is given, as far as they are known */
    RecordedTunables(StateHeader state, Class<?> law, List<SharedField> given, Consumer<String> notes) {
        this.notes = notes;
        fields = Tunables.named(
                state.tunables().stream()
                        .map(key -> given.stream()
                                .filter(place -> place.key().equals(key))
                                .findFirst()
                                .or(() -> SharedField.find(key, law.getClassLoader())))
                        .toList(),
                law,
                state.dictionary());
    }

    <T> T with(Image values, Supplier<T> work) {
        if (fields.isEmpty()) {
            return work.get();
        }
        fields.take();
        Image own = fields.image().copy();
        try {
            write(values);
            return work.get();
        } finally {
            write(own);
        }
    }

    private void write(Image values) {
        try {
            fields.write(values);
        } catch (RuntimeException e) {
            notes.accept("its tunable fields cannot take their recorded values: "
                    + (e instanceof Unloadable ? e.getMessage() : e));
        }
    }
}
