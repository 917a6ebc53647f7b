package dev.reprise.kernel.internal.linux;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;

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

    /** Whether the system says which processors share this one's core. */
    static boolean isKnown(Path system, int processor) {
        return Files.isReadable(siblingsFile(system, processor));
    }

    /** Whether the processors are a hypervisor's, by this {@code /proc/cpuinfo}. Only x86 tells. */
    public static boolean areVirtual(Path cpuinfo) {
        try (Stream<String> lines = Files.lines(cpuinfo, StandardCharsets.ISO_8859_1)) {
            return lines.filter(line -> line.startsWith("flags"))
                    .limit(1)
                    .anyMatch(line -> line.matches(".* hypervisor( .*)?"));
        } catch (IOException | UncheckedIOException e) {
            return false;
        }
    }

    private static Path siblingsFile(Path system, int processor) {
        return system.resolve("cpu" + processor + "/topology/thread_siblings_list");
    }

    private static String siblings(Path system, int processor) {
        try {
            return Files.readString(siblingsFile(system, processor)).strip();
        } catch (IOException e) {
            return String.valueOf(processor);
        }
    }
}
