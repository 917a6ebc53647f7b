package dev.reprise.injection.internal.campaign;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Where a user's classes are. */
public final class UserCode {
    private UserCode() {}

    /**
     * A loader for a class path as {@code java} takes one: directories, jars and {@code dir/*}, which count from {@code
     * base}.
     */
    public static ClassLoader loader(String classPath, Path base) {
        List<URL> urls = new ArrayList<>();
        try {
            for (Path entry : entries(classPath, base)) {
                urls.add(entry.toUri().toURL());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return urls.isEmpty() ? UserCode.class.getClassLoader() : new UsersFirst(urls);
    }

    /** The directories and jars of such a class path, in order. */
    public static List<Path> entries(String classPath, Path base) throws IOException {
        List<Path> entries = new ArrayList<>();
        for (String entry : classPath.isEmpty() ? new String[0] : classPath.split(File.pathSeparator, -1)) {
            Path path = base.resolve(entry.replaceAll("\\*$", ""));
            if (Files.notExists(path)) {
                throw new IllegalArgumentException("the class path names " + path + ", which does not exist");
            }
            try (Stream<Path> found = entry.endsWith("*")
                    ? Files.list(path).filter(file -> file.toString().endsWith(".jar"))
                    : Stream.of(path)) {
                found.sorted().forEach(entries::add);
            }
        }
        return entries;
    }

    /** The user's own version of a library must win over the one in this jar, or replay would run other code. */
    private static final class UsersFirst extends URLClassLoader {
        UsersFirst(List<URL> urls) {
            super(urls.toArray(new URL[0]), UserCode.class.getClassLoader());
        }

        @Override
        protected synchronized Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            Class<?> loaded = findLoadedClass(name);
            if (loaded == null && isUsers(name.replace('.', '/') + ".class")) {
                return findClass(name);
            }
            return loaded == null ? super.loadClass(name, resolve) : loaded;
        }

        @Override
        public URL getResource(String name) {
            return isUsers(name) ? findResource(name) : super.getResource(name);
        }

        private boolean isUsers(String resource) {
            return !resource.matches("(dev/reprise|org/slf4j|java|javax)/.*") && findResource(resource) != null;
        }
    }
}
