package dev.reprise.internal.journal;

import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Path;

/** Frames one after another, for a JVM on which Chronicle cannot run. Each costs a system call. */
final class PlainFile implements FrameFile {
    private final Path path;
    private final FileOutputStream out;

    PlainFile(Path directory) throws IOException {
        path = directory.resolve(JournalDirectory.PLAIN_FRAMES);
        out = new FileOutputStream(path.toFile());
    }

    @Override
    public Path path() {
        return path;
    }

    @Override
    public void append(byte[] frame, int length) throws IOException {
        out.write(frame, 0, length);
    }

    @Override
    public void force() throws IOException {
        out.getFD().sync();
    }

    @Override
    public void close() throws IOException {
        out.close();
    }
}
