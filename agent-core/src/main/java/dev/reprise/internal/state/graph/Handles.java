package dev.reprise.internal.state.graph;

import static java.lang.invoke.MethodType.methodType;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;

/** Composes the method handles that move fields to and from words. Each takes an object, the words, its first word and a context. */
final class Handles {

    private static final MethodHandles.Lookup LOOKUP = MethodHandles.lookup();

    private Handles() {}

    /** Reads a primitive or an enum into a word. */
    static MethodHandle readWord(Field field, int offset) throws IllegalAccessException {
        return onWords(MethodHandles.filterArguments(bound("put", offset), 0, word(field)));
    }

    /** Tells the context, a {@link Comparison}, if it differs from its word. */
    static MethodHandle compareWord(Field field, int offset) throws IllegalAccessException {
        return MethodHandles.filterArguments(bound("compareWord", offset), 0, word(field));
    }

    private static MethodHandle word(Field field) throws IllegalAccessException {
        MethodHandle value = LOOKUP.unreflectGetter(field);
        Class<?> type = field.getType();
        if (type == double.class) {
            value = MethodHandles.filterReturnValue(value, find(Double.class, "doubleToLongBits"));
        } else if (type == float.class) {
            value = MethodHandles.filterReturnValue(value, find(Float.class, "floatToIntBits"));
        } else if (type.isEnum()) {
            value = MethodHandles.filterReturnValue(
                    cast(value, Enum.class, Object.class), find(Words.class, "fromEnum"));
        }
        return cast(value, long.class, Object.class);
    }

    static MethodHandle writeWord(Field field, int offset) throws IllegalAccessException {
        return onWords(set(field, valueOf(field, offset)));
    }

    private static MethodHandle valueOf(Field field, int offset) throws IllegalAccessException {
        MethodHandle value = bound("get", offset);
        Class<?> type = field.getType();
        if (type == double.class) {
            value = MethodHandles.filterReturnValue(value, find(Double.class, "longBitsToDouble"));
        } else if (type == float.class) {
            value = MethodHandles.filterReturnValue(
                    value, cast(find(Float.class, "intBitsToFloat"), float.class, long.class));
        } else if (type.isEnum()) {
            value = MethodHandles.filterReturnValue(
                    value, find(Words.class, "toEnum").bindTo(type.getEnumConstants()));
        }
        return value;
    }

    /** Asks the context, a {@link Reader}, for the number of a field's object. */
    static MethodHandle number(Field field, int offset, boolean constant) throws IllegalAccessException {
        return MethodHandles.filterArguments(
                bound(constant ? "putConstant" : "putNumber", offset), 0, reference(field));
    }

    /** Tells the context, a {@link Comparison}, if a field's object is not the one for the number in its word. */
    static MethodHandle compareReference(Field field, int offset) throws IllegalAccessException {
        return MethodHandles.filterArguments(bound("compareReference", offset), 0, reference(field));
    }

    /** Gives a field the object that the context, an array, has at the number in its word. */
    static MethodHandle writeReference(Field field, int offset) throws IllegalAccessException {
        return set(field, bound("getChosen", offset));
    }

    /** Reads the length and elements of the primitive array in a field. */
    static MethodHandle readArray(Field field, int offset, int length) throws IllegalAccessException {
        return onWords(MethodHandles.filterArguments(bound("putArray", offset, length), 0, reference(field)));
    }

    static MethodHandle writeArray(Field field, int offset, int length) throws IllegalAccessException {
        return onWords(MethodHandles.filterArguments(bound("getArray", offset, length), 0, reference(field)));
    }

    /** Runs all of them in order. A balanced tree keeps them within the JIT's inlining depth. */
    static MethodHandle all(List<MethodHandle> handles) {
        if (handles.size() == 1) {
            return handles.get(0);
        }
        int half = handles.size() / 2;
        return MethodHandles.foldArguments(all(handles.subList(half, handles.size())), all(handles.subList(0, half)));
    }

    /**
     * Calls a constructor that takes each of its class's fields. It takes the words, the first of them, and the objects chosen, by number.
     *
     * @param fields in the order of their words
     */
    static MethodHandle construct(Constructor<?> constructor, List<Field> parameters, List<Field> fields)
            throws IllegalAccessException {
        MethodType from = methodType(Object.class, long[].class, int.class, Object.class);
        MethodHandle made = MethodHandles.dropArguments(
                LOOKUP.unreflectConstructor(constructor), parameters.size(), from.parameterList());
        for (int i = 0; i < parameters.size(); i++) {
            // Each fold takes the last parameter that is left.
            int last = parameters.size() - 1 - i;
            Field field = parameters.get(last);
            MethodHandle value = Fields.rank(field) == 0
                    ? MethodHandles.dropArguments(valueOf(field, fields.indexOf(field)), 2, Object.class)
                    : bound("getChosen", fields.indexOf(field));
            made = MethodHandles.foldArguments(
                    made, last, MethodHandles.explicitCastArguments(value, from.changeReturnType(field.getType())));
        }
        return made.asType(from);
    }

    private static MethodHandle reference(Field field) throws IllegalAccessException {
        return cast(LOOKUP.unreflectGetter(field), Object.class, Object.class);
    }

    private static MethodHandle set(Field field, MethodHandle value) throws IllegalAccessException {
        Class<?> held = value.type().returnType();
        MethodHandle setter = Modifier.isFinal(field.getModifiers())
                ? FinalField.setter(field, held)
                : MethodHandles.explicitCastArguments(
                        LOOKUP.unreflectSetter(field), methodType(void.class, Object.class, held));
        return MethodHandles.collectArguments(setter, 1, value);
    }

    private static MethodHandle cast(MethodHandle handle, Class<?> result, Class<?> argument) {
        return MethodHandles.explicitCastArguments(handle, methodType(result, argument));
    }

    private static MethodHandle onWords(MethodHandle handle) {
        return MethodHandles.dropArguments(handle, 3, Object.class);
    }

    private static MethodHandle bound(String name, Object... arguments) throws IllegalAccessException {
        return MethodHandles.insertArguments(find(Words.class, name), 0, arguments);
    }

    private static MethodHandle find(Class<?> owner, String name) throws IllegalAccessException {
        for (Method method : owner.getDeclaredMethods()) {
            if (method.getName().equals(name)) {
                return LOOKUP.unreflect(method);
            }
        }
        throw new AssertionError(name);
    }
}
