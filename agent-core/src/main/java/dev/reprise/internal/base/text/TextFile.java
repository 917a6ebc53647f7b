package dev.reprise.internal.base.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;

/** Reads a text file as people save it: with any line ends, in UTF-8, UTF-16 or Windows-1252, with or without a mark. */
public final class TextFile {
    /** Hundreds of times what any real file has. */
    public static final int MOST_BYTES = 4 << 20;

    private TextFile() {}

    /** @throws IllegalArgumentException naming the file and the cause */
    public static String read(Path file) {
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(MOST_BYTES + 1);
        } catch (IOException e) {
            throw new IllegalArgumentException(
                    Files.isDirectory(file) ? file + " is a directory" : describe(e, file), e);
        }
        if (bytes.length > MOST_BYTES) {
            throw new IllegalArgumentException(file + " is larger than the limit of 4 MiB");
        }
        String text = decode(bytes).replace("\ufeff", "").replace("\r\n", "\n").replace('\r', '\n');
        if (text.indexOf('\0') >= 0) {
            throw new IllegalArgumentException(
                    file + " is not a text file" + (text.startsWith("PK") ? "; save the sheet as CSV" : ""));
        }
        return text.replaceAll("\u001a\\s*$", "");
    }

    /** What went wrong with a file, in words that name it. */
    public static String describe(IOException failure, Object file) {
        if (!(failure instanceof FileSystemException known)) {
            return file + ": " + failure.getMessage();
        } else if (failure instanceof NoSuchFileException) {
            return known.getFile() + " does not exist";
        } else if (failure instanceof AccessDeniedException) {
            return known.getFile() + ": permission denied";
        }
        return known.getFile() + ": "
                + Objects.requireNonNullElse(known.getReason(), "it is there, and is no directory");
    }

    private static String decode(byte[] bytes) {
        // UTF-16 begins with a character of which one byte is zero, or with a mark: the bytes -1 and -2 in either
        // order.
        if (bytes.length >= 2 && (bytes[0] == 0 || bytes[1] == 0 || (bytes[0] < 0 && bytes[0] + bytes[1] == -3))) {
            return new String(
                    bytes, bytes[0] == 0 || bytes[0] == -2 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE);
        }
        try {
            return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException e) {
            return new String(bytes, Charset.forName("windows-1252"));
        }
    }
}
