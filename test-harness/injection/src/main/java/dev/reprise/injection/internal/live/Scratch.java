package dev.reprise.injection.internal.live;

import dev.reprise.internal.base.text.Log;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** A new directory, in memory where the system has such a place. It is deleted when it is closed, or when a signal ends this JVM. */
final class Scratch implements AutoCloseable {
    private final Path path;
    private final Thread atExit = new Thread(this::deleteAtExit);

    Scratch() throws IOException {
        Path memory = Path.of("/dev/shm");
        path = Files.isWritable(memory)
                ? Files.createTempDirectory(memory, "reprise-")
                : Files.createTempDirectory("reprise-");
        Runtime.getRuntime().addShutdownHook(atExit);
    }

    Path path() {
        return path;
    }

    @Override
    public void close() throws IOException {
        delete();
        Runtime.getRuntime().removeShutdownHook(atExit);
    }

    private void deleteAtExit() {
        try {
            delete();
        } catch (IOException | UncheckedIOException e) {
            Log.of(Scratch.class).warn("{} could not be deleted: {}", path, e);
        }
    }

    private void delete() throws IOException {
        try (Stream<Path> files = Files.walk(path)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.deleteIfExists(file);
            }
        }
    }
}
