package dev.reprise.bench;

import static java.util.Objects.requireNonNull;

import dev.reprise.ControlLaw;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Supplier;

/** Defines {@link Work} again, as a class that the JIT takes for another. */
final class Copies extends ClassLoader {
    private Copies() {
        super(Copies.class.getClassLoader());
    }

    static Supplier<ControlLaw> ofWork(int links) {
        Copies loader = new Copies();
        return () -> {
            try {
                return (ControlLaw) loader.loadClass(Work.class.getName())
                        .getConstructor(int.class)
                        .newInstance(links);
            } catch (ReflectiveOperationException e) {
                throw new IllegalStateException(e);
            }
        };
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        Class<?> loaded = findLoadedClass(name);
        if (loaded != null || !name.startsWith(Work.class.getName())) {
            return loaded == null ? super.loadClass(name, resolve) : loaded;
        }
        try (InputStream in = getParent().getResourceAsStream(name.replace('.', '/') + ".class")) {
            byte[] code = requireNonNull(in).readAllBytes();
            return defineClass(name, code, 0, code.length);
        } catch (IOException e) {
            throw new ClassNotFoundException(name, e);
        }
    }
}
