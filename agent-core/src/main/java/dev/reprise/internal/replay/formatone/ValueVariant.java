package dev.reprise.internal.replay.formatone;

import dev.reprise.internal.state.image.Kind;
import dev.reprise.internal.state.image.Signal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An enum, a box, a string or another immutable value, in one word. */
final class ValueVariant extends Variant {
    private static final int MOST_REMEMBERED = 64;

    private final Kind kind;
    private final Object @Nullable [] constants;

    /** Values seen in commissioning, since a hash cannot be turned back into one. */
    private final Map<Long, Object> remembered = new HashMap<>();

    ValueVariant(Class<?> type) {
        super(type, 0);
        kind = Values.kindOf(type);
        constants = type.getEnumConstants();
    }

    @Override
    boolean matches(Object object) {
        return Values.typeOf(object) == type;
    }

    @Override
    List<Signal> signals() {
        return List.of(new Signal("", 1, kind, "", Signal.labelsOf(type)));
    }

    @Override
    boolean owned() {
        return false;
    }

    @Override
    void read(Object object, long[] words, @Nullable Object[] references) {
        words[firstWord] = Values.encode(object);
    }

    void remember(Object value) {
        if (kind == Kind.HASH && remembered.size() < MOST_REMEMBERED) {
            remembered.put(Values.encode(value), value);
        }
    }

    @Override
    @Nullable
    Object create(long[] words, @Nullable Object[] references) {
        long word = words[firstWord];
        if (constants != null) {
            return word > 0 && word <= constants.length ? constants[(int) word - 1] : null;
        }
        return kind == Kind.HASH ? remembered.get(word) : kind.box(word);
    }
}
