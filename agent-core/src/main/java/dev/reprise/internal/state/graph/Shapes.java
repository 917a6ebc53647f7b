package dev.reprise.internal.state.graph;

import dev.reprise.internal.state.image.Type;
import java.lang.reflect.Field;
import java.lang.reflect.InaccessibleObjectException;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Chooses the shape for a class. The JDK's classes go by their public methods wherever they can, so they need no JVM flag. */
final class Shapes {
    private Shapes() {}

    static Shape of(Class<?> type, String name, FieldRoles roles, Predicate<Field> chosen) {
        try {
            Shape special = special(type, roles);
            return special == null ? PlainShape.of(type, name, roles, chosen) : special;
        } catch (InaccessibleObjectException e) {
            return ClosedShape.notOpened(type);
        }
    }

    /** Whether any law may hold a class of the JDK's. */
    static boolean isBuiltIn(Class<?> type) {
        Shape shape = special(type, FieldRoles.USUAL);
        return type == Object.class
                || (shape != null && shape.type.form != Type.Form.CLOSED)
                || (Comparator.class.isAssignableFrom(type)
                        && Fields.declaredBy(type).isEmpty());
    }

    /** The shape of this name that several of the JDK's classes have in common, if there is one. */
    static Optional<Shape> common(String name) {
        return Stream.of(ImmutableShape.ALL, ViewShape.ALL, BufferShape.ALL, List.of(WrapperShape.INSTANCE))
                .<Shape>flatMap(List::stream)
                .filter(shape -> shape.type.name.equals(name))
                .findFirst();
    }

    /** The fields of a subclass of one of the JDK's classes. */
    static Fields ownFields(Class<?> type, Class<?> base, FieldRoles roles) {
        return Fields.of(
                type,
                Fields.declaredBelow(type, base).stream()
                        .filter(field -> roles.isState(field, type))
                        .toList(),
                roles);
    }

    private static @Nullable Shape special(Class<?> type, FieldRoles roles) {
        if (type.isArray()) {
            return type.getComponentType().isPrimitive()
                    ? new PrimitiveArrayShape(type)
                    : new ReferenceArrayShape(type);
        }
        return Stream.<Supplier<@Nullable Shape>>of(
                        () -> ValueShape.of(type),
                        () -> TextShape.of(type),
                        () -> InertShape.of(type),
                        () -> ClosedShape.ofHandle(type),
                        () -> ImmutableShape.of(type),
                        () -> WrapperShape.of(type),
                        () -> ViewShape.of(type),
                        () -> BufferShape.of(type),
                        () -> ContainerShape.of(type, roles),
                        () -> HolderShape.of(type, roles),
                        () -> ClosedShape.ofCursor(type))
                .map(Supplier::get)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }
}
