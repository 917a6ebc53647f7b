package dev.reprise.internal.state.graph;

import dev.reprise.ControlLaw;
import dev.reprise.internal.base.hash.Hashes;
import dev.reprise.internal.state.image.Type;
import java.lang.invoke.MethodHandle;
import java.lang.ref.Reference;
import java.security.SecureRandom;
import java.time.Clock;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Timer;
import java.util.WeakHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An object that cannot be read. State may not hold one; a constant may. */
final class ClosedShape extends Shape {
    static final ClosedShape LAW = new ClosedShape(ControlLaw.class, "which is a law");

    /** What stands for something outside the law, however readable its fields are. */
    private static final List<Class<?>> HANDLES = List.of(
            Thread.class,
            ThreadLocal.class,
            ThreadLocalRandom.class,
            ClassLoader.class,
            Module.class,
            Reference.class,
            WeakHashMap.class,
            AutoCloseable.class,
            Executor.class,
            Future.class,
            Timer.class,
            Clock.class,
            MethodHandle.class,
            SecureRandom.class);

    private final String obstacle;

    private ClosedShape(Class<?> type, String obstacle) {
        super(new Type(Hashes.stableName(type), Type.Form.CLOSED, List.of(), List.of()));
        this.obstacle = obstacle;
    }

    static @Nullable Shape ofHandle(Class<?> type) {
        Class<?> base = type;
        while (!Fields.isJdk(base) && base.getSuperclass() != null) {
            base = base.getSuperclass();
        }
        Class<?> jdk = base;
        return HANDLES.stream().anyMatch(handle -> handle.isAssignableFrom(jdk))
                ? new ClosedShape(type, "which stands for something outside the law, and cannot be copied or undone")
                : null;
    }

    /** For one of the JDK's objects that stand for a place in a collection. Their fields count its changes, which no undo or load can put back. */
    static @Nullable Shape ofCursor(Class<?> type) {
        if (!Fields.isJdk(type) || type.getName().equals("java.util.KeyValueHolder")) {
            return null;
        } else if (Cursors.isCursor(type)) {
            return new ClosedShape(
                    type, "which is a place in a collection, and cannot be put back; keep an index or a key");
        }
        boolean reversed = type.getName().contains("Reverse")
                && (Collection.class.isAssignableFrom(type) || Map.class.isAssignableFrom(type));
        return reversed
                ? new ClosedShape(
                        type,
                        "which is a reversed view, and cannot be put back; keep the collection, and reverse it where it is used")
                : null;
    }

    static Shape notOpened(Class<?> type) {
        String flags = Fields.declaredBy(type).stream()
                .filter(field -> !field.trySetAccessible())
                .map(field -> flagFor(field.getDeclaringClass()))
                .distinct()
                .collect(Collectors.joining(" "));
        return new ClosedShape(type, "whose fields are closed to the agent; add this to the java command: " + flags);
    }

    static String flagFor(Class<?> type) {
        Module agent = ClosedShape.class.getModule();
        return "--add-opens " + type.getModule().getName() + '/' + type.getPackageName() + '='
                + (agent.isNamed() ? agent.getName() : "ALL-UNNAMED");
    }

    @Override
    void read(Object object, Reader out) {
        out.open(type);
        out.closed();
    }

    @Override
    @Nullable
    Object create(Source in) {
        return null;
    }

    @Override
    String obstacle() {
        return obstacle;
    }
}
