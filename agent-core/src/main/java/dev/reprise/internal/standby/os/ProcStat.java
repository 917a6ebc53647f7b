package dev.reprise.internal.standby.os;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.Arrays;

/** The few fields of a thread's {@code stat} file on Linux that tell whether it can still run. One thread at a time. */
final class ProcStat {
    // Counted from the state, which follows the name.
    private static final int FLAGS = 6;
    private static final int THREADS = 17;
    private static final int START = 19;

    /** The kernel's PF_EXITING. A thread that has it has left its last system call, and never returns to the program. */
    private static final long EXITING = 4;

    private final byte[] line = new byte[1024];
    private final long[] fields = new long[START + 1];
    private boolean zombie;

    /**
     * Returns false if there is no such thread.
     *
     * @throws UncheckedIOException if that cannot be told, as when no file can be opened
     */
    boolean read(File stat) {
        try (InputStream in = new FileInputStream(stat)) {
            parse(Math.max(0, in.read(line)));
            return true;
        } catch (IOException e) {
            if (Files.notExists(stat.toPath())) {
                return false;
            }
            throw new UncheckedIOException(e);
        }
    }

    boolean isExiting() {
        return (fields[FLAGS] & EXITING) != 0;
    }

    boolean isZombie() {
        return zombie;
    }

    /** Those of its whole process. */
    long threads() {
        return fields[THREADS];
    }

    /** In ticks since the machine started. */
    long start() {
        return fields[START];
    }

    private void parse(int length) throws IOException {
        // The name may hold spaces and brackets, but nothing after it has a bracket.
        int at = length - 1;
        while (at >= 0 && line[at] != ')') {
            at--;
        }
        Arrays.fill(fields, 0);
        zombie = at + 2 < length && line[at + 2] == 'Z';
        int field = -1;
        for (at++; at > 0 && at < length && field < fields.length; at++) {
            if (line[at] == ' ') {
                field++;
            } else if (field >= 0 && line[at] >= '0' && line[at] <= '9') {
                fields[field] = 10 * fields[field] + line[at] - '0';
            }
        }
        if (field < fields.length) {
            throw new IOException("a stat file ends early");
        }
    }
}
