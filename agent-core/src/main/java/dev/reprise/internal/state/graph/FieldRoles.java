package dev.reprise.internal.state.graph;

import dev.reprise.SavedState;
import java.io.Serializable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * What commissioning has decided about a law's fields, each named as {@code com.example.Filter#cache}. Replay needs it to make
 * the same images.
 *
 * @param scratch the fields that are no state
 * @param constants the fields whose objects never change
 * @param tables the paths, in a new instance, of the large parts that no job was seen to change
 */
public record FieldRoles(Transients transients, List<String> scratch, List<String> constants, List<String> tables) {
    /** Before anything has been decided. */
    public static final FieldRoles USUAL = new FieldRoles(Transients.SELF_SERIALISED, List.of(), List.of(), List.of());

    /** Whose transient fields are state. Journals store the ordinal. */
    public enum Transients {
        /** Those of a class that writes its own serial form, and so marks its real contents transient. */
        SELF_SERIALISED,
        SERIALISABLE,
        NONE
    }

    public static String key(Field field) {
        return field.getDeclaringClass().getName() + '#' + field.getName();
    }

    public FieldRoles with(Transients other) {
        return new FieldRoles(other, scratch, constants, tables);
    }

    public FieldRoles withScratch(Field field) {
        return new FieldRoles(transients, plus(scratch, field), constants, tables);
    }

    public FieldRoles withConstant(Field field) {
        return new FieldRoles(transients, scratch, plus(constants, field), tables);
    }

    public FieldRoles withTables(List<String> paths) {
        return new FieldRoles(transients, scratch, constants, List.copyOf(paths));
    }

    /** Whether a field of an object of this class is state. */
    boolean isState(Field field, Class<?> type) {
        if (scratch.contains(key(field))) {
            return false;
        }
        return !Modifier.isTransient(field.getModifiers())
                || Fields.isJdk(field.getDeclaringClass())
                || (mayBeState(field, type)
                        && transients != Transients.NONE
                        && (transients == Transients.SERIALISABLE || serialisesItself(type)));
    }

    /** Whether a field is transient for the sake of serialisation, and not to tell Reprise anything. */
    static boolean mayBeState(Field field, Class<?> type) {
        return Modifier.isTransient(field.getModifiers())
                && Serializable.class.isAssignableFrom(type)
                && !SavedState.class.isAssignableFrom(type);
    }

    /** One that only reads its own serial form makes its transient fields anew from the others, so they are caches. */
    private static boolean serialisesItself(Class<?> type) {
        for (Class<?> each = type; each != null && !Fields.isJdk(each); each = each.getSuperclass()) {
            if (Arrays.stream(each.getDeclaredMethods())
                    .anyMatch(method -> method.getName().matches("write(Object|External|Replace)"))) {
                return true;
            }
        }
        return false;
    }

    private static List<String> plus(List<String> keys, Field field) {
        return Stream.concat(keys.stream(), Stream.of(key(field))).distinct().toList();
    }
}
