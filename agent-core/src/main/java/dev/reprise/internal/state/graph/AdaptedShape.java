package dev.reprise.internal.state.graph;

import dev.reprise.SavedState;
import dev.reprise.internal.state.image.Paths;
import dev.reprise.internal.state.image.Signal;
import dev.reprise.internal.state.image.Type;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Loads a record of a class that has changed since. Fields and enum constants go by name. A field that is new keeps the value that it
 * has, and a recorded one that is gone is named.
 */
final class AdaptedShape extends Shape {
    private final Shape today;

    AdaptedShape(Shape today, Type recorded, Consumer<String> listener) {
        super(recorded);
        this.today = today;
        String owner = recorded.name.isEmpty() ? "the law" : recorded.name;
        if (today instanceof PlainShape plain) {
            Set<Integer> kept =
                    plain.fields.all.stream().map(field -> wordOf(plain, field)).collect(Collectors.toSet());
            List<String> names = Stream.concat(
                            recorded.primitives.stream().map(Signal::name), recorded.references.stream())
                    .toList();
            IntStream.range(0, names.size())
                    .filter(word -> !kept.contains(word))
                    .forEach(word -> listener.accept("the recorded field `" + names.get(word) + "` of " + owner
                            + " is gone today, or has another type."));
        }
    }

    static boolean canAdapt(Shape today, Type recorded) {
        return today.type.form == recorded.form
                && ((today instanceof PlainShape && recorded.form != Type.Form.CLOSED)
                        || (today instanceof ValueShape && recorded.primitives.size() == 1));
    }

    @Override
    void read(Object object, Reader out) {
        throw new UnsupportedOperationException();
    }

    @Override
    boolean frozen() {
        return today.frozen();
    }

    @Override
    boolean fits(Object object, Source in) {
        return !frozen();
    }

    @Override
    @Nullable
    Object create(Source in) {
        if (today instanceof ValueShape value) {
            return ValueShape.valueOf(value.of, word(today.type.primitives.get(0), 0, in));
        }
        PlainShape plain = (PlainShape) today;
        Object old = in.chosen[in.record + 1];
        @Nullable Object[] values = new Object[plain.frozen() ? plain.fields.all.size() : 0];
        for (int i = 0; i < values.length; i++) {
            Field field = plain.fields.all.get(i);
            if (wordOf(plain, field) < 0 && old == null) {
                throw new Unloadable("the journal has no value for the new field " + FieldRoles.key(field));
            }
            values[i] = wordOf(plain, field) < 0 ? Fields.get(field, old) : value(plain, field, in);
        }
        return plain.create(values);
    }

    @Override
    void write(Object object, Source in) {
        if (today instanceof PlainShape plain && !frozen()) {
            plain.fields.all.stream()
                    .filter(field -> wordOf(plain, field) >= 0)
                    .forEach(field -> Fields.set(field, object, value(plain, field, in)));
            if (object instanceof SavedState state && type.form == Type.Form.SAVED) {
                state.load(Arrays.copyOf(
                        Arrays.copyOfRange(in.words(), in.firstCell(), in.firstCell() + in.rows()),
                        state.savedWords()));
            }
        }
    }

    private @Nullable Object value(PlainShape plain, Field field, Source in) {
        int word = wordOf(plain, field);
        return word < type.primitives.size()
                ? ValueShape.valueOf(
                        field.getType(), word(plain.type.primitives.get(plain.fields.all.indexOf(field)), word, in))
                : in.reference(word - type.primitives.size());
    }

    private long word(Signal now, int index, Source in) {
        Signal then = type.primitives.get(index);
        if (now.lacks(then, in.primitive(index))) {
            throw Unloadable.lacks("constant " + then.format(in.primitive(index)) + " for `"
                    + new Paths(in.records).ofWord(in.first() + index) + '`');
        }
        return now.wordFor(then, in.primitive(index));
    }

    /** Which of the recorded words is one of today's fields, or -1. */
    private int wordOf(PlainShape plain, Field field) {
        int index = plain.fields.all.indexOf(field);
        if (index >= plain.fields.primitives) {
            int reference = type.references.indexOf(plain.type.references.get(index - plain.fields.primitives));
            return reference < 0 ? -1 : type.primitives.size() + reference;
        }
        Signal now = plain.type.primitives.get(index);
        return IntStream.range(0, type.primitives.size())
                .filter(i -> type.primitives.get(i).name().equals(now.name())
                        && type.primitives.get(i).kind() == now.kind())
                .findFirst()
                .orElse(-1);
    }
}
