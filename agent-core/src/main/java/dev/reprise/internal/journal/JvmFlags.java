package dev.reprise.internal.journal;

import java.util.ArrayList;
import java.util.List;

/** Checks the flags that Agrona and Chronicle need. Without them Chronicle complains of a read-only queue. */
public final class JvmFlags {
    private JvmFlags() {}

    /** @throws IllegalStateException with the line to add */
    public static void require() {
        Module base = Object.class.getModule();
        Module ours = JvmFlags.class.getModule();
        List<String> missing = new ArrayList<>();
        if (!base.isOpen("java.lang.reflect", ours)) {
            missing.add("--add-opens java.base/java.lang.reflect=ALL-UNNAMED");
        }
        for (String name : List.of("sun.nio.ch", "jdk.internal.ref", "jdk.internal.misc")) {
            if (!base.isExported(name, ours)) {
                missing.add("--add-exports java.base/" + name + "=ALL-UNNAMED");
            }
        }
        if (!missing.isEmpty()) {
            throw new IllegalStateException(
                    "the journal needs JVM flags. Add this to the java command:\n" + String.join(" ", missing));
        }
    }
}
