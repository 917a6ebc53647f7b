package dev.reprise.internal.journal;

import dev.reprise.internal.base.text.Log;
import java.io.IOException;
import java.nio.file.Path;

/**
 * Makes each segment's file: a Chronicle queue, or else a plain file. Chronicle does not run on every JVM, and one of its classes that
 * met a full heap while it was initialised stays broken for the life of the process. One thread.
 */
final class FrameFiles {
    private static final Log LOG = Log.of(FrameFiles.class);

    private boolean plain;

    /** @param directory an empty one */
    FrameFile open(Path directory, byte[] firstFrame, int length) throws IOException {
        if (plain) {
            return openPlain(directory, firstFrame, length);
        }
        Object obstacle = "this JVM's strings are not compact";
        try {
            if (Chronicle.start()) {
                return Chronicle.open(directory, firstFrame, length);
            }
        } catch (RuntimeException | LinkageError | AssertionError e) {
            obstacle = e instanceof NoClassDefFoundError && e.getCause() instanceof ClassNotFoundException
                    ? "its jars are not on the class path"
                    : e;
            JournalDirectory.empty(directory);
        }
        // If this fails too, the fault is the disk's, and Chronicle is tried again.
        FrameFile file = openPlain(directory, firstFrame, length);
        plain = true;
        try {
            LOG.info(
                    "The journal is written as plain files, since Chronicle cannot open a queue: {}",
                    obstacle.toString());
        } catch (RuntimeException | Error e) {
            // The file is open, and matters more than the line.
        }
        return file;
    }

    private static FrameFile openPlain(Path directory, byte[] firstFrame, int length) throws IOException {
        FrameFile file = new PlainFile(directory);
        try {
            file.append(firstFrame, length);
            return file;
        } catch (IOException | RuntimeException | Error e) {
            file.close();
            throw e;
        }
    }
}
