package dev.reprise.internal.state.graph;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.state.clock.LawClock;
import dev.reprise.internal.state.image.Kind;
import dev.reprise.internal.state.image.Signal;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A place that all of a law's instances share: a static field, a field of one of an enum's constants, or an object that each is given.
 *
 * @param key as {@code com.example.Gains#kP} or {@code com.example.Gear#ratio#LOW}; for an object, its path in the law
 * @param owner the enum's constant, or the object
 */
public record SharedField(
        String key, @Nullable Field field, @Nullable Object owner) {
    public static final String EPOCH = "(epoch)";

    /** One for a static field, and one for each constant that has an enum's field. It initialises the class. */
    static List<SharedField> of(Field field) {
        Class<?> type = field.getDeclaringClass();
        if (Modifier.isStatic(field.getModifiers())) {
            return List.of(new SharedField(FieldRoles.key(field), field, null));
        }
        return Stream.of((type.isEnum() ? type : type.getSuperclass()).getEnumConstants())
                .filter(type::isInstance)
                .map(constant ->
                        new SharedField(FieldRoles.key(field) + '#' + ((Enum<?>) constant).name(), field, constant))
                .toList();
    }

    /** The date that a law's clock starts from. */
    public static SharedField epochOf(LawClock clock) {
        try {
            return new SharedField(EPOCH, LawClock.class.getField("epochMillis"), clock);
        } catch (NoSuchFieldException e) {
            throw new AssertionError(e);
        }
    }

    /** The field with a key, if these classes still have it. */
    public static Optional<SharedField> find(String key, @Nullable ClassLoader loader) {
        String[] parts = key.split("#", -1);
        try {
            Field field = parts.length < 2
                    ? null
                    : Class.forName(parts[0], false, loader).getDeclaredField(parts[1]);
            boolean shared = field != null
                    && (Modifier.isStatic(field.getModifiers())
                            || Enum.class.isAssignableFrom(field.getDeclaringClass()));
            return field != null && shared && field.trySetAccessible()
                    ? of(field).stream().filter(each -> each.key.equals(key)).findFirst()
                    : Optional.empty();
        } catch (ReflectiveOperationException | LinkageError e) {
            return Optional.empty();
        }
    }

    /** As in the source: {@code Gains.kP} or {@code Gear.LOW.ratio}. */
    public String name() {
        if (field == null) {
            return key;
        }
        Class<?> type = owner instanceof Enum<?> constant ? constant.getDeclaringClass() : field.getDeclaringClass();
        return type.getName().replaceFirst(".*\\.", "").replace('$', '.')
                + (owner instanceof Enum<?> constant ? '.' + constant.name() : "")
                + '.'
                + field.getName();
    }

    /** Whether a setting means it: by its key, or by its name with as much of its class's as the user cares to give. */
    public boolean isNamed(String setting) {
        if (field == null) {
            return key.equals(setting);
        }
        String whole = '.' + field.getDeclaringClass().getPackageName() + '.' + name();
        return setting.equals(FieldRoles.key(field))
                || (setting.contains(".")
                        && whole.endsWith('.' + setting.replace('#', '.').replace('$', '.')));
    }

    /** By its key, and with the kind of its value. */
    public Signal signal() {
        return field != null && isWord() ? Signal.of(key, field.getType()) : Signal.of(key, Kind.SHAPE);
    }

    /** Whether it holds a primitive or an enum, and so one word. */
    public boolean isWord() {
        return field != null && Fields.rank(field) == 0;
    }

    public @Nullable Object get() {
        return field == null ? owner : Fields.get(field, owner);
    }

    /** False if it is final, and has another value. */
    @SuppressWarnings("ReferenceEquality")
    public boolean set(@Nullable Object value) {
        if (field == null || Modifier.isFinal(field.getModifiers())) {
            return isWord() ? Objects.equals(get(), value) : get() == value;
        }
        Fields.set(field, owner, value);
        return true;
    }

    /** Gives a field its word back, though it be final. */
    void putBack(long word) throws ReflectiveOperationException {
        Field held = requireNonNull(field);
        if (owner == null && Modifier.isFinal(held.getModifiers())) {
            RawFields.putBack(held, requireNonNull(valueOf(word)));
        } else {
            held.set(owner, valueOf(word));
        }
    }

    /** Its value as an image has it. It allocates nothing. */
    public long word() {
        Field held = requireNonNull(field);
        Class<?> type = held.getType();
        try {
            if (type == double.class) {
                return Double.doubleToLongBits(held.getDouble(owner));
            } else if (type == float.class) {
                return Float.floatToIntBits(held.getFloat(owner));
            } else if (type == boolean.class) {
                return held.getBoolean(owner) ? 1 : 0;
            }
            return type.isEnum() ? Words.fromEnum((Enum<?>) held.get(owner)) : held.getLong(owner);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The inverse of {@link #word}. */
    public @Nullable Object valueOf(long word) {
        return ValueShape.valueOf(requireNonNull(field).getType(), word);
    }
}
