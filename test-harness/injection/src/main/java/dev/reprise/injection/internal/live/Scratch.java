package dev.reprise.injection.internal.live;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** A new directory, in memory where the system has such a place, that is deleted when it is closed. */
record Scratch(Path path) implements AutoCloseable {
    static Scratch create() throws IOException {
        Path memory = Path.of("/dev/shm");
        return new Scratch(
                Files.isWritable(memory)
                        ? Files.createTempDirectory(memory, "reprise-")
                        : Files.createTempDirectory("reprise-"));
    }

    @Override
    public void close() throws IOException {
        try (Stream<Path> files = Files.walk(path)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.deleteIfExists(file);
            }
        }
    }
}
