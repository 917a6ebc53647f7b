package dev.reprise.internal.state.graph;

import static java.lang.invoke.MethodType.methodType;

import dev.reprise.internal.state.image.CommissioningException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.MutableCallSite;
import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;

/**
 * Writes a final field only when it must change, as in an object that is being rebuilt. From JDK 26 on the JVM warns as soon as such a
 * setter is made, and can be told to refuse (JEP 500). An undo puts back the objects that held the values, and so needs none.
 */
final class FinalField {
    private static final MethodHandles.Lookup LOOKUP = MethodHandles.lookup();

    private final Field field;
    /** Leads to {@link #link} until the first write, and then to the setter. */
    private final MutableCallSite site;

    private FinalField(Field field, MethodType type) {
        this.field = field;
        site = new MutableCallSite(type);
    }

    /**
     * @param field one that has been made accessible
     * @param value a double, a float, a long for any other primitive, or a class of objects
     */
    static MethodHandle setter(Field field, Class<?> value) throws IllegalAccessException {
        MethodType type = methodType(void.class, Object.class, value);
        FinalField lazy = new FinalField(field, type);
        lazy.site.setTarget(MethodHandles.foldArguments(
                MethodHandles.exactInvoker(type),
                find("link", methodType(MethodHandle.class)).bindTo(lazy)));

        Class<?> compared = value == float.class ? double.class : (value.isPrimitive() ? value : Object.class);
        MethodHandle differs = MethodHandles.filterArguments(
                find("differs", methodType(boolean.class, compared, compared)),
                0,
                MethodHandles.explicitCastArguments(LOOKUP.unreflectGetter(field), methodType(compared, Object.class)));
        return MethodHandles.guardWithTest(
                differs.asType(type.changeReturnType(boolean.class)),
                lazy.site.dynamicInvoker(),
                MethodHandles.empty(type));
    }

    /** What to throw when the JVM will not let a final field be written. */
    static RuntimeException refusal(Field field) {
        Module reprise = FinalField.class.getModule();
        return new CommissioningException("the final field " + FieldRoles.key(field)
                + " must be written to rebuild its object, and this JVM forbids that; remove final, make the class a record, or add"
                + " --enable-final-field-mutation=" + (reprise.isNamed() ? reprise.getName() : "ALL-UNNAMED")
                + " to the java command");
    }

    @SuppressWarnings("UnusedMethod") // By a handle, as are those below.
    private MethodHandle link() {
        try {
            MethodHandle setter = MethodHandles.explicitCastArguments(LOOKUP.unreflectSetter(field), site.type());
            site.setTarget(setter);
            return setter;
        } catch (IllegalAccessException e) {
            throw refusal(field);
        }
    }

    @SuppressWarnings("UnusedMethod")
    private static boolean differs(long present, long wanted) {
        return present != wanted;
    }

    @SuppressWarnings("UnusedMethod")
    private static boolean differs(double present, double wanted) {
        return Double.doubleToLongBits(present) != Double.doubleToLongBits(wanted);
    }

    @SuppressWarnings({"UnusedMethod", "ReferenceEquality"})
    private static boolean differs(@Nullable Object present, @Nullable Object wanted) {
        return present != wanted;
    }

    private static MethodHandle find(String name, MethodType type) throws IllegalAccessException {
        try {
            return LOOKUP.unreflect(FinalField.class.getDeclaredMethod(name, type.parameterArray()));
        } catch (NoSuchMethodException e) {
            throw new AssertionError(e);
        }
    }
}
