package dev.reprise.internal.state.migration;

import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What the source says that a place may hold, with its type arguments. The JVM checks only the class, so a list of the wrong members would load, and fail in some later job.
 *
 * @param arguments for an array, its elements
 */
record Declared(Class<?> raw, List<Declared> arguments) {
    static final Declared ANY = new Declared(Object.class, List.of());

    /** @param scope what each type variable stands for, as far as is known */
    static Declared of(Type type, Map<Type, Declared> scope) {
        if (type instanceof ParameterizedType generic) {
            return new Declared(
                    (Class<?>) generic.getRawType(),
                    Stream.of(generic.getActualTypeArguments())
                            .map(each -> of(each, scope))
                            .toList());
        } else if (type instanceof GenericArrayType array) {
            return new Declared(Object[].class, List.of(of(array.getGenericComponentType(), scope)));
        } else if (type instanceof WildcardType wildcard) {
            return of(wildcard.getUpperBounds()[0], scope);
        }
        return type instanceof Class<?> plain ? new Declared(plain, List.of()) : scope.getOrDefault(type, ANY);
    }

    /** What the type variables of an object's class, and of those above it, stand for when it is held here. */
    @SuppressWarnings("ReferenceEquality")
    Map<Type, Declared> scopeOf(Class<?> held) {
        Map<Type, Declared> marks = new HashMap<>();
        Stream.of(held.getTypeParameters())
                .forEach(variable -> marks.put(variable, new Declared(Object.class, List.of())));
        spread(held, marks);
        Map<Type, Declared> scope = new HashMap<>();
        for (TypeVariable<?> own : held.getTypeParameters()) {
            for (int i = 0; i < Math.min(arguments.size(), raw.getTypeParameters().length); i++) {
                if (marks.get(raw.getTypeParameters()[i]) == marks.get(own)) {
                    scope.put(own, arguments.get(i));
                }
            }
        }
        spread(held, scope);
        return scope;
    }

    /** What one column of an array, a collection, a map or one of the JDK's holders may have. */
    Declared memberOf(Class<?> held, int column) {
        if (held.isArray()) {
            return raw.isArray() && !arguments.isEmpty()
                    ? arguments.get(0)
                    : new Declared(held.getComponentType(), List.of());
        }
        Class<?> base = Map.class.isAssignableFrom(held)
                ? Map.class
                : Iterable.class.isAssignableFrom(held) ? Iterable.class : held;
        return column < base.getTypeParameters().length && base.getClassLoader() == null
                ? of(base.getTypeParameters()[column], scopeOf(held))
                : ANY;
    }

    @Override
    public String toString() {
        return raw.getTypeName();
    }

    private static void spread(Class<?> type, Map<Type, Declared> scope) {
        Stream.concat(Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
                .forEach(above -> {
                    Declared declared = of(above, scope);
                    for (int i = 0; i < declared.arguments.size(); i++) {
                        scope.putIfAbsent(declared.raw.getTypeParameters()[i], declared.arguments.get(i));
                    }
                    spread(declared.raw, scope);
                });
    }
}
