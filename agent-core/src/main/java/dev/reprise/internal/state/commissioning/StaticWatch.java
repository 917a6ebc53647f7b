package dev.reprise.internal.state.commissioning;

import dev.reprise.internal.state.graph.SharedField;
import dev.reprise.internal.state.graph.SharedFields;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;

/** Tells which of the fields that the instances share change while a law runs: their values, or anything that they lead to. */
final class StaticWatch {
    private final ToLongFunction<SharedField> fingerprint;
    private final Map<SharedField, Long> unchanged = new LinkedHashMap<>();
    private final List<SharedField> changed = new ArrayList<>();

    StaticWatch(SharedFields shared) {
        fingerprint = shared.fingerprints();
        shared.all().forEach(field -> unchanged.put(field, fingerprint.applyAsLong(field)));
    }

    /** Compares each with what it was at first. */
    void look() {
        unchanged
                .entrySet()
                .removeIf(entry ->
                        fingerprint.applyAsLong(entry.getKey()) != entry.getValue() && changed.add(entry.getKey()));
    }

    boolean hasChanged(SharedField field) {
        return changed.contains(field);
    }

    List<String> changed() {
        return changed.stream().map(SharedField::name).toList();
    }
}
