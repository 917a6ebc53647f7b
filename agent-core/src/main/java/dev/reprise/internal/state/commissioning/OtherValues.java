package dev.reprise.internal.state.commissioning;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.state.code.FieldUses;
import dev.reprise.internal.state.graph.SharedField;
import dev.reprise.internal.state.image.Kind;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Tries other values in the shared fields that a law writes, to find a result that would rest on one only after many jobs. A cache has values that go
 * together, so only counts, flags, enums and what has never been written are tried; in another number, only the code's own literals.
 */
final class OtherValues {
    private static final int MOST_NUMBERS = 12;
    private static final int MOST_ELEMENTS = 4;

    private OtherValues() {}

    /** Each puts another value in a field, and returns what puts the first one back. */
    static List<Supplier<Runnable>> of(SharedField place, FieldUses uses) {
        Field field = requireNonNull(place.field());
        Object held = place.get();
        Class<?> type = field.getType();
        List<Double> numbers = Stream.concat(
                        Stream.of(1.0, 2.0, 5.0, 1e3, 1e6),
                        uses.numbersBeside(field).stream()
                                .limit(MOST_NUMBERS)
                                .flatMap(number -> Stream.of(number - 1, number, number + 1)))
                .distinct()
                .toList();
        if (type.isEnum() || type == boolean.class) {
            return Stream.of(type.isEnum() ? type.getEnumConstants() : new Object[] {false, true})
                    .map(value -> change(place::get, place::set, value))
                    .toList();
        } else if (type.isPrimitive() && (place.word() == 0 || uses.accumulates(field))) {
            return numbers.stream()
                    .map(number -> change(place::get, place::set, as(type, number)))
                    .toList();
        } else if (type.isPrimitive()) {
            return uses.literalsStoredIn(field).stream()
                    .map(number -> change(place::get, place::set, as(type, number)))
                    .toList();
        } else if (held instanceof AtomicInteger count) {
            return numbers.stream()
                    .map(number -> change(count::get, count::set, number.intValue()))
                    .toList();
        } else if (held instanceof AtomicLong count) {
            return numbers.stream()
                    .map(number -> change(count::get, count::set, number.longValue()))
                    .toList();
        } else if (held instanceof AtomicBoolean flag) {
            return List.of(change(flag::get, flag::set, !flag.get()));
        } else if ((held instanceof int[] || held instanceof long[]) && Array.getLength(held) <= MOST_ELEMENTS) {
            return IntStream.range(0, Array.getLength(held))
                    .boxed()
                    .flatMap(index -> numbers.stream()
                            .map(number -> change(
                                    () -> Array.get(held, index),
                                    value -> Array.set(held, index, value),
                                    as(held.getClass().getComponentType(), number))))
                    .toList();
        }
        return List.of();
    }

    @SuppressWarnings("NullAway") // An enum's field may be null, and takes that back.
    private static <T> Supplier<Runnable> change(Supplier<T> get, Consumer<T> set, T value) {
        return () -> {
            T before = get.get();
            set.accept(value);
            return () -> set.accept(before);
        };
    }

    private static Object as(Class<?> type, double number) {
        Kind kind = Kind.of(type);
        return requireNonNull(kind.box(kind.word(number)));
    }
}
