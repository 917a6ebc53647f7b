package dev.reprise.internal.formatone;

import dev.reprise.internal.image.Kind;
import dev.reprise.internal.image.Signal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An enum, a box, a string or another immutable value, in one word. */
final class ValueVariant extends Variant {
    private static final int MOST_REMEMBERED = 64;

    /** Each instance may have its own copy of a value, and a law may switch among a few. */
    private static final int MOST_RECENT = 16;

    private final Kind kind;
    private final Object @Nullable [] constants;

    /** Values seen in commissioning, since a hash cannot be turned back into one. */
    private final Map<Long, Object> remembered = new HashMap<>();

    // The latest objects that were hashed, and their hashes.
    private final @Nullable Object[] recent = new Object[MOST_RECENT];
    private final long[] recentWords = new long[MOST_RECENT];
    private int oldest;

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
        words[firstWord] = encode(object);
    }

    /** Hashing a set or a map allocates, so one that has been met lately is not hashed again. */
    @SuppressWarnings("ReferenceEquality")
    long encode(Object value) {
        if (kind != Kind.HASH) {
            return Values.encode(value);
        }
        for (int i = 0; i < MOST_RECENT; i++) {
            if (recent[i] == value) {
                return recentWords[i];
            }
        }
        long word = Values.encode(value);
        recent[oldest] = value;
        recentWords[oldest] = word;
        oldest = (oldest + 1) % MOST_RECENT;
        return word;
    }

    void remember(Object value) {
        if (kind == Kind.HASH && remembered.size() < MOST_REMEMBERED) {
            remembered.put(encode(value), value);
        }
    }

    @Override
    @Nullable
    Object create(long[] words, @Nullable Object[] references) {
        long word = words[firstWord];
        if (constants != null) {
            return word > 0 && word <= constants.length ? Words.toEnum(constants, word) : null;
        }
        return kind == Kind.HASH ? remembered.get(word) : Values.box(kind, word);
    }
}
