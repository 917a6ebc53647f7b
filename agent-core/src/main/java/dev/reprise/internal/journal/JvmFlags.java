package dev.reprise.internal.journal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.core.Jvm;
import org.agrona.concurrent.UnsafeBuffer;

/** Checks the flags that Agrona and Chronicle need. Without them Chronicle complains of a read-only queue. */
public final class JvmFlags {
    private JvmFlags() {}

    /** @throws IllegalStateException with the line to add */
    public static void require() {
        Module base = Object.class.getModule();
        List<Module> users = Stream.of(UnsafeBuffer.class, Jvm.class, Bytes.class)
                .map(Class::getModule)
                .distinct()
                .toList();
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
}
