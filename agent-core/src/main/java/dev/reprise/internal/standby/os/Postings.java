package dev.reprise.internal.standby.os;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Small files in a standby directory, each of which one process writes whole, and any may read. They outlast the pair's own files. One thread. */
public interface Postings {
    /** Replaces any of that name at once. It does not make the directory. */
    void post(String name, long[] words) throws IOException;

    /** Null if there is none, or it cannot be read. */
    long @Nullable [] read(String name);

    List<String> names();

    void remove(String name);
}
