package dev.reprise.internal.standby.os;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * One process's hold on a directory's files, as they were when it opened them. It lasts if they are removed. No other process can open
 * them until {@link #joined}. One thread at a time.
 */
public interface PairFiles extends Closeable {
    /** The size of {@link #pair}. */
    int PAIR_WORDS = 64;

    /** Whether no other process held these files. */
    boolean wasAlone();

    /** The id of another process that holds files which once were at this path, or 0. Ask only if {@link #wasAlone}. */
    long stranger() throws IOException;

    /** If it was damaged, a process that is alone finds zeros, and any other finds it lost. */
    SharedWords pair();

    /** Null if there is none. */
    @Nullable
    StoredWords state() throws IOException;

    /** The same file, for as long as it is in use. */
    SharedWords mapState() throws IOException;

    long freeBytes() throws IOException;

    /** Makes a file of zeros, with all its blocks, that no other process sees yet. */
    SharedWords draftState(int words) throws IOException;

    /** Puts that in place of the state file. */
    void installState() throws IOException;

    void deleteState() throws IOException;

    void joined() throws IOException;

    /** Whether the directory still has these files. */
    boolean areInPlace();

    /** The same of the state file alone. */
    boolean isStateInPlace();

    /** Takes the pair's file out of the directory, so that another can be made. */
    void unlink() throws IOException;
}
