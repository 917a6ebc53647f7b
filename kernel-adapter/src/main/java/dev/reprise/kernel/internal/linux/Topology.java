package dev.reprise.kernel.internal.linux;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;

/**
 * Which logical processors share a physical core. Most faulty processors that Google's SiliFuzz found fail alike on both
 * hyperthreads of a core, so siblings give no redundancy.
 */
public final class Topology {
    public static final Path SYSTEM = Path.of("/sys/devices/system/cpu");

    private Topology() {}

    /** The first of these processors on each physical core, in their order. One whose siblings are unknown counts alone. */
    public static int[] onePerCore(Path system, int[] processors) {
        Set<String> cores = new HashSet<>();
        return Arrays.stream(processors)
                .filter(processor -> cores.add(siblings(system, processor)))
                .toArray();
    }

    /** Whether two processors are known to share a physical core. */
    public static boolean areSiblings(Path system, int one, int other) {
        return siblings(system, one).equals(siblings(system, other));
    }

    private static String siblings(Path system, int processor) {
        try {
            return Files.readString(system.resolve("cpu" + processor + "/topology/thread_siblings_list"))
                    .strip();
        } catch (IOException e) {
            return String.valueOf(processor);
        }
    }
}
