package dev.reprise.injection.internal.access;

import dev.reprise.internal.state.graph.SharedField;
import dev.reprise.internal.state.graph.Tunables;
import dev.reprise.internal.state.image.Dictionary;
import dev.reprise.internal.state.image.Image;
import java.util.List;
import java.util.Optional;

/** Gives classes that have been loaded afresh the values that a program has given a law's tunable fields. */
public final class Tuning {
    private final List<String> keys;

    Tuning(Tunables tunables) {
        keys = tunables.fields().stream().map(SharedField::key).toList();
    }

    /**
     * Returns whether any value has changed. A field that either side leaves null is left alone, since it is a library's to fill.
     *
     * @param original the law as the program has it
     * @param copy the same of another loader
     */
    public boolean copy(Class<?> original, Class<?> copy) {
        List<String> filled = keys.stream()
                .filter(key -> isFilled(key, original) && isFilled(key, copy))
                .toList();
        Dictionary dictionary = new Dictionary();
        Image values = tunablesOf(filled, original, dictionary).image();
        Tunables target = tunablesOf(filled, copy, dictionary);
        boolean differs = values.length > 0 && !target.image().sameAs(values);
        if (differs) {
            target.write(values);
        }
        return differs;
    }

    private static boolean isFilled(String key, Class<?> law) {
        return find(key, law).map(SharedField::get).isPresent();
    }

    private static Tunables tunablesOf(List<String> keys, Class<?> law, Dictionary dictionary) {
        return Tunables.named(
                keys.stream().map(key -> find(key, law).orElseThrow()).toList(), law, dictionary);
    }

    private static Optional<SharedField> find(String key, Class<?> law) {
        return SharedField.find(key, law.getClassLoader());
    }
}
