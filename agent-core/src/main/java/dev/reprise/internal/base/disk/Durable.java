package dev.reprise.internal.base.disk;

import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;

/**
 * Each method returns once the disk has the change. A name belongs to its directory, so forcing a new or renamed file is not enough.
 * An interrupt of the caller neither stops these nor is lost.
 */
public final class Durable {
    private Durable() {}

    /** Makes a directory, and any that are missing above it. */
    public static Path createDirectories(Path directory) throws IOException {
        Path parent = directory.toAbsolutePath().getParent();
        if (parent != null && !Files.isDirectory(directory)) {
            createDirectories(parent);
            Files.createDirectories(directory);
            forceDirectory(parent);
        }
        return directory;
    }

    /** Replaces a file in one step, so that a crash leaves the old contents or the new. */
    public static void replace(Path file, byte[] contents) throws IOException {
        Path draft = file.resolveSibling(file.getFileName() + ".new");
        try (FileOutputStream out = new FileOutputStream(draft.toFile())) {
            out.write(contents);
            out.getFD().sync();
        }
        rename(draft, file);
    }

    /** Makes an empty file, unless there is one. */
    public static void mark(Path file) throws IOException {
        try (FileOutputStream out = new FileOutputStream(file.toFile(), true)) {
            out.getFD().sync();
        }
        forceNameOf(file);
    }

    /** Renames a file within its directory. */
    public static void rename(Path from, Path to) throws IOException {
        Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
        forceNameOf(to);
    }

    /** Forces the names in a directory, where the system can. */
    public static void forceDirectory(Path directory) {
        boolean interrupted = false;
        boolean done = false;
        while (!done) {
            interrupted |= Thread.interrupted();
            try (FileChannel channel = FileChannel.open(directory, StandardOpenOption.READ)) {
                channel.force(true);
                done = true;
            } catch (IOException e) {
                // Windows cannot open a directory, and some file systems cannot force one. A failing disk fails its
                // files too.
                done = !(e instanceof ClosedByInterruptException);
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private static void forceNameOf(Path file) {
        forceDirectory(file.toAbsolutePath().resolveSibling("."));
    }
}
