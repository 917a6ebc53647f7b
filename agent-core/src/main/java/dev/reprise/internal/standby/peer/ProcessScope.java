package dev.reprise.internal.standby.peer;

import dev.reprise.internal.base.hash.Hashes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** What two processes must have in common for the ids and the clock of one to mean the same to the other. */
public final class ProcessScope {
    private ProcessScope() {}

    /** A hash that changes when the machine restarts. Where the system has no such mark, it never does. */
    public static long boot() {
        try {
            return Hashes.of(
                    Files.readString(Path.of("/proc/sys/kernel/random/boot_id")).strip());
        } catch (IOException e) {
            return 0;
        }
    }

    /** A hash of the boot, the user, and the namespaces of process ids and of time. */
    static long scope() {
        return Hashes.combine(boot(), Hashes.of(String.join(" ", user(), namespace("pid"), namespace("time"))));
    }

    private static String user() {
        return ProcessHandle.current().info().user().orElse("");
    }

    private static String namespace(String kind) {
        try {
            return Files.readSymbolicLink(Path.of("/proc/self/ns", kind)).toString();
        } catch (IOException | UnsupportedOperationException e) {
            return "";
        }
    }
}
