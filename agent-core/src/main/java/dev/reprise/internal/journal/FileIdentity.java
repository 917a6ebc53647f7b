package dev.reprise.internal.journal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Which file a path led to. Writes to an open file still succeed after it has been deleted, so only its path can tell.
 *
 * @param key null on a system that has none
 */
record FileIdentity(Path path, @Nullable Object key) {
    /** The file must stay open, or another could get its key. */
    static FileIdentity of(Path path) throws IOException {
        return new FileIdentity(
                path, Files.readAttributes(path, BasicFileAttributes.class).fileKey());
    }

    /** False if the file has been deleted, moved, replaced, or cut to less than this. */
    boolean isInPlace(long leastBytes) throws IOException {
        try {
            BasicFileAttributes now = Files.readAttributes(path, BasicFileAttributes.class);
            return Objects.equals(now.fileKey(), key) && now.size() >= leastBytes;
        } catch (IOException e) {
            // There are other exceptions for a path through something that is no longer a directory.
            if (e instanceof NoSuchFileException || !Files.isDirectory(path.resolveSibling("."))) {
                return false;
            }
            throw e;
        }
    }
}
