package dev.reprise.internal.journal;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;

/** The file that holds a segment's frames. A frame survives a crash of the process once it is appended. One thread. */
interface FrameFile extends Closeable {
    Path path();

    void append(byte[] frame, int length) throws IOException;

    /** Returns once the disk has all that was appended. It allocates nothing, and an interrupt does not stop it. */
    void force() throws IOException;
}
