package dev.reprise.internal.state.graph;

import dev.reprise.internal.state.image.Dictionary;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.store.Arena;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Tells whether an object has exactly one of a store's records, with the bound objects in it. */
@SuppressWarnings("ReferenceEquality")
final class RecordProbe extends Reader {
    private final Arena arena;
    private final Bindings bindings;
    private HandleEntry reading = new HandleEntry(0);
    private int record;

    /** The word of the next reference. */
    private int word;

    RecordProbe(Dictionary dictionary, Arena arena, Bindings bindings) {
        super(new Image(dictionary, 0, 64), 0);
        this.arena = arena;
        this.bindings = bindings;
    }

    boolean isHeldBy(int number, HandleEntry entry) {
        int start = arena.start(number);
        if (entry.shape.type.id != arena.words[start]) {
            return false;
        }
        if (entry.shape.holds(entry.object(), arena.words, start + 1, bindings)) {
            return true;
        }
        record = number;
        reading = entry;
        word = 0;
        limit = arena.length(number);
        image.clear();
        try {
            entry.shape.read(entry.object(), this);
        } catch (Full e) {
            return false;
        }
        return Arrays.equals(image.words, 0, image.length, arena.words, start, start + limit);
    }

    @Override
    long number(@Nullable Object object) {
        int at = arena.type(record).nextReference(arena.tail(record), word);
        if (at >= limit) {
            return -1;
        }
        word = at + 1;
        long number = arena.words[arena.start(record) + at];
        return bindings.objects[(int) number] == object ? number : -1;
    }

    @Override
    HandleEntry member() {
        return reading;
    }

    @Override
    int mark() {
        return word;
    }

    @Override
    void rewind(int mark) {
        word = mark;
    }

    @Override
    void defer(Consumer<Walk> rest) {
        image.length = 0;
    }
}
