package dev.reprise.postmortem.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** Writes a file whole or not at all, so that an interruption leaves the old one. */
public final class OutputFile {
    /** What writes the text. */
    public interface Contents {
        void writeTo(Writer out) throws IOException;
    }

    /** What writes the bytes. */
    public interface Bytes {
        void writeTo(OutputStream out) throws IOException;
    }

    private OutputFile() {}

    public static void write(Path file, String text) throws IOException {
        write(file, out -> out.write(text));
    }

    public static void write(Path file, Contents contents) throws IOException {
        writeBytes(file, bytes -> {
            try (Writer out = new BufferedWriter(new OutputStreamWriter(bytes, UTF_8))) {
                contents.writeTo(out);
            }
        });
    }

    public static void writeBytes(Path file, Bytes contents) throws IOException {
        if (Files.isDirectory(file)) {
            throw new IllegalArgumentException(file + " is a directory; name a file");
        }
        // A device or a pipe must be written, not replaced.
        boolean inPlace = Files.isSymbolicLink(file) || (Files.exists(file) && !Files.isRegularFile(file));
        Path draft = inPlace
                ? file
                : file.toAbsolutePath()
                        .resolveSibling(file.getFileName() + "."
                                + ProcessHandle.current().pid() + ".part");
        Path directory = requireNonNull(draft.toAbsolutePath().getParent());
        if (!Files.isDirectory(directory)) {
            Files.createDirectories(directory);
        }
        try {
            try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(draft))) {
                contents.writeTo(out);
            } catch (UncheckedIOException e) {
                throw named(requireNonNull(e.getCause()), file);
            } catch (IOException e) {
                throw named(e, file);
            }
            if (!inPlace) {
                Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
            }
        } finally {
            if (!inPlace) {
                Files.deleteIfExists(draft);
            }
        }
    }

    /** A failed write, unlike a failed open, does not say which file it was. */
    private static IOException named(IOException failure, Path file) {
        if (failure instanceof FileSystemException) {
            return failure;
        }
        IOException named = new FileSystemException(file.toString(), null, failure.getMessage());
        named.initCause(failure);
        return named;
    }
}
