package dev.reprise.internal.journal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Checks the flags that Agrona and Chronicle need. Without them Chronicle complains of a read-only queue. */
public final class JvmFlags {
    /** By name, since a host may leave Chronicle out. */
    private static final List<String> USERS = List.of(
            "org.agrona.concurrent.UnsafeBuffer",
            "net.openhft.chronicle.core.Jvm",
            "net.openhft.chronicle.bytes.Bytes");

    private JvmFlags() {}

    /** @throws IllegalStateException with the line to add */
    public static void require() {
        Module base = Object.class.getModule();
        List<Module> users =
                USERS.stream().flatMap(JvmFlags::moduleOf).distinct().toList();
        String targets = users.stream()
                .map(module -> module.isNamed() ? module.getName() : "ALL-UNNAMED")
                .collect(Collectors.joining(","));
        List<String> missing = new ArrayList<>();
        if (!users.stream().allMatch(module -> base.isOpen("java.lang.reflect", module))) {
            missing.add("--add-opens java.base/java.lang.reflect=" + targets);
        }
        for (String name : List.of("sun.nio.ch", "jdk.internal.ref", "jdk.internal.misc")) {
            if (!users.stream().allMatch(module -> base.isExported(name, module))) {
                missing.add("--add-exports java.base/" + name + '=' + targets);
            }
        }
        // An application that is a module gets only the JDK's modules that it names.
        if (ModuleLayer.boot().findModule("jdk.unsupported").isEmpty()) {
            missing.add("--add-modules ALL-DEFAULT");
        }
        if (!missing.isEmpty()) {
            throw new IllegalStateException(
                    "the journal needs JVM flags. Add this to the java command:\n" + String.join(" ", missing));
        }
    }

    private static Stream<Module> moduleOf(String className) {
        try {
            return Stream.of(Class.forName(className, false, JvmFlags.class.getClassLoader())
                    .getModule());
        } catch (ClassNotFoundException | LinkageError e) {
            return Stream.empty();
        }
    }
}
