package dev.reprise.internal.standby.os;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The path at which a pair meets, whichever files are there. */
public interface PairDirectory extends Closeable {
    /** A hash of the path, which tells a directory from a copy of it. */
    long place();

    Postings postings();

    /** Opens the files that are there now, and makes the directory if need be. Null while another process is joining. */
    @Nullable
    PairFiles open() throws IOException;
}
