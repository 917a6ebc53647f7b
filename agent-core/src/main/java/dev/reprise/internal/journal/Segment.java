package dev.reprise.internal.journal;

import dev.reprise.internal.base.disk.Durable;
import java.io.IOException;
import java.nio.file.Path;

/** The segment that is being written. It knows how many of its frames are not known to be on the disk. One thread. */
final class Segment implements AutoCloseable {
    final Path directory;
    private final FrameFile file;
    private final FileIdentity identity;
    private long fileBytes;
    private long frames;
    private long unforced;
    private boolean distrusted;

    /** @param file one that holds a first frame of this length. It is closed if this fails */
    Segment(Path directory, FrameFile file, int firstLength) throws IOException {
        this.directory = directory;
        this.file = file;
        try {
            identity = FileIdentity.of(file.path());
            Durable.forceDirectory(directory);
        } catch (IOException | RuntimeException | Error e) {
            file.close();
            throw e;
        }
        count(firstLength);
    }

    void append(byte[] frame, int length) throws IOException {
        file.append(frame, length);
        count(length);
    }

    /** With the length that Chronicle puts before each frame. */
    long bytes() {
        return fileBytes + Integer.BYTES * frames;
    }

    /** How many of the last frames a reader may not find. */
    long doubtful() {
        return unforced;
    }

    /** Returns once the disk has every frame. It allocates nothing. */
    void force() throws IOException {
        if (unforced > 0 && !distrusted) {
            try {
                file.force();
            } catch (IOException e) {
                // Linux reports a failed write once, and the next force succeeds without it.
                distrusted = true;
                throw e;
            }
            unforced = 0;
        }
    }

    /** Some write since the last force has failed. */
    void distrust() {
        distrusted = true;
    }

    /** @throws IOException if the file is no longer where a reader would look */
    void requireInPlace() throws IOException {
        if (!identity.isInPlace(fileBytes)) {
            distrusted = true;
            unforced = frames;
            throw new IOException(file.path() + " has been deleted, moved or cut short");
        }
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    private void count(int length) {
        fileBytes += length;
        frames++;
        unforced++;
    }
}
