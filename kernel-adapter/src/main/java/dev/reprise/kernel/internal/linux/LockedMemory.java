package dev.reprise.kernel.internal.linux;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Keeps the process's pages from being swapped out. */
public final class LockedMemory {
    private static final int MCL_CURRENT = 1;

    /** The JVM maps each part of its heap anew as it grows, which drops that part's lock. */
    private static final int MCL_FUTURE = 2;

    /** Without it, the heap's whole reservation would be made resident. */
    private static final int MCL_ONFAULT = 4;

    private static final int CAP_IPC_LOCK = 14;

    private LockedMemory() {}

    /** Locks what is mapped now. False if that is not allowed. */
    public static boolean lockPresent() {
        return Libc.mlockall(MCL_CURRENT | MCL_ONFAULT) == 0;
    }

    /** Locks all that is mapped later too, unless there is a limit: a mapping that passed it would fail, and end the JVM. */
    public static boolean lockFuture() {
        return hasNoLimit(Path.of("/proc/self")) && Libc.mlockall(MCL_CURRENT | MCL_FUTURE | MCL_ONFAULT) == 0;
    }

    /** Whether the process of this directory may lock any amount. The capability counts only outside a user namespace. */
    static boolean hasNoLimit(Path process) {
        try {
            Path users = process.resolve("uid_map");
            boolean outermost =
                    Files.notExists(users) || Files.readString(users).matches("\\s*0\\s+0\\s+4294967295\\s*");
            long capabilities = Long.parseUnsignedLong(wordAfter("CapEff:", process.resolve("status")), 16);
            return wordAfter("Max locked memory", process.resolve("limits")).equals("unlimited")
                    || (outermost && (capabilities & 1L << CAP_IPC_LOCK) != 0);
        } catch (IOException | NumberFormatException e) {
            return false;
        }
    }

    private static String wordAfter(String label, Path file) throws IOException {
        Matcher word = Pattern.compile("(?m)^" + label + "\\s+(\\S+)").matcher(Files.readString(file, ISO_8859_1));
        return word.find() ? word.group(1) : "";
    }
}
