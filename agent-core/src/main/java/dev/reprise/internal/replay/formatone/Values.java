package dev.reprise.internal.replay.formatone;

import dev.reprise.internal.base.hash.Hashes;
import dev.reprise.internal.state.image.Kind;
import java.lang.reflect.Modifier;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The immutable JDK types, which an image holds in one word and never looks inside. */
final class Values {
    private static final Map<Class<?>, Kind> BOXES = Map.of(
            Boolean.class, Kind.BOOLEAN,
            Byte.class, Kind.BYTE,
            Character.class, Kind.CHAR,
            Short.class, Kind.SHORT,
            Integer.class, Kind.INT,
            Long.class, Kind.LONG,
            Float.class, Kind.FLOAT,
            Double.class, Kind.DOUBLE);
    private static final Set<Class<?>> PLAIN = Set.of(
            String.class,
            BigDecimal.class,
            BigInteger.class,
            MathContext.class,
            UUID.class,
            Locale.class,
            Pattern.class,
            Class.class,
            OptionalInt.class,
            OptionalLong.class,
            OptionalDouble.class);

    private Values() {}

    /** Whether every instance of the type is a value. */
    static boolean isValueType(Class<?> type) {
        return type.isEnum()
                || BOXES.containsKey(type)
                || PLAIN.contains(type)
                || (type.getPackageName().equals("java.time")
                        && !type.isArray()
                        && Modifier.isFinal(type.getModifiers()));
    }

    /** Whether the object is a value, or an immutable container of values. */
    static boolean isValue(@Nullable Object object) {
        if (object == null || isValueType(typeOf(object))) {
            return true;
        }
        if (object instanceof Optional<?> optional) {
            return isValue(optional.orElse(null));
        }
        if (!isImmutableCollection(object)) {
            return false;
        }
        return object instanceof Map<?, ?> map
                ? map.keySet().stream().allMatch(Values::isValue)
                        && map.values().stream().allMatch(Values::isValue)
                : ((Collection<?>) object).stream().allMatch(Values::isValue);
    }

    /** Whether it came from {@code List.of}, {@code Set.of}, {@code Map.of} or their like. */
    static boolean isImmutableCollection(Object object) {
        String name = object.getClass().getName();
        return (name.startsWith("java.util.ImmutableCollections$") || name.startsWith("java.util.Collections$Empty"))
                && (object instanceof Collection || object instanceof Map);
    }

    static Class<?> typeOf(Object object) {
        return object instanceof Enum<?> constant ? constant.getDeclaringClass() : object.getClass();
    }

    static Kind kindOf(Class<?> type) {
        return type.isEnum() ? Kind.ENUM : BOXES.getOrDefault(type, Kind.HASH);
    }

    /** The word for a value.  */
    static long encode(@Nullable Object value) {
        if (value == null || value instanceof Enum) {
            return value instanceof Enum<?> constant ? constant.ordinal() + 1 : 0;
        } else if (BOXES.containsKey(value.getClass())) {
            return Kind.unbox(value);
        } else if (value instanceof Duration duration) {
            return Hashes.combine(duration.getSeconds(), duration.getNano());
        } else if (value instanceof Instant instant) {
            return Hashes.combine(instant.getEpochSecond(), instant.getNano());
        }
        return encodeComposite(value);
    }

    private static long encodeComposite(Object value) {
        if (value instanceof Optional<?> optional) {
            return optional.isEmpty() ? 0 : Hashes.combine(1, encode(optional.get()));
        } else if (value instanceof List<?> list) {
            long hash = list.size();
            for (int i = 0; i < list.size(); i++) {
                hash = Hashes.combine(hash, encode(list.get(i)));
            }
            return hash;
        } else if (value instanceof Set<?> set) {
            // A sum, because the order of Set.of and Map.of changes from one process to the next.
            return set.stream()
                    .mapToLong(element -> Hashes.combine(1, encode(element)))
                    .sum();
        } else if (value instanceof Map<?, ?> map) {
            return map.entrySet().stream()
                    .mapToLong(entry -> Hashes.combine(encode(entry.getKey()), encode(entry.getValue())))
                    .sum();
        }
        return Hashes.of(value.toString());
    }
}
