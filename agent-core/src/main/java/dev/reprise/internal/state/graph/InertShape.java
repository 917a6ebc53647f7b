package dev.reprise.internal.state.graph;

import dev.reprise.internal.state.image.Type;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An object that carries nothing from one job to the next: a lock, which a step leaves free, or a logger. */
final class InertShape extends Shape {
    /** For the objects that a graph has been told to leave out. */
    static final InertShape IGNORED = new InertShape(Void.class, false);

    private static final Set<String> LOGGERS = Set.of(
            "java.util.logging.Logger",
            "java.lang.System$Logger",
            "org.slf4j.Logger",
            "org.apache.logging.log4j.Logger");

    private final Class<?> of;
    private final boolean lock;
    private volatile @Nullable Object example;

    private InertShape(Class<?> of, boolean lock) {
        super(new Type(of.getName(), Type.Form.FIELDS, List.of(), List.of()));
        this.of = of;
        this.lock = lock;
    }

    static @Nullable Shape of(Class<?> type) {
        boolean lock = type.getPackageName().equals("java.util.concurrent.locks");
        return lock || isLogger(type) ? new InertShape(type, lock) : null;
    }

    private static boolean isLogger(@Nullable Class<?> type) {
        return type != null
                && (LOGGERS.contains(type.getName())
                        || isLogger(type.getSuperclass())
                        || Stream.of(type.getInterfaces()).anyMatch(InertShape::isLogger));
    }

    @Override
    void read(Object object, Reader out) {
        out.open(type);
        if (example == null && this != IGNORED) {
            example = object;
        }
    }

    @Override
    boolean frozen() {
        return true;
    }

    @Override
    boolean hasIdentity(Object object) {
        return false;
    }

    @Override
    @Nullable
    Object create(Source in) {
        try {
            return lock ? of.getConstructor().newInstance() : example;
        } catch (ReflectiveOperationException e) {
            return example;
        }
    }
}
