package dev.reprise.internal.standby;

import dev.reprise.internal.standby.os.PairFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A process's use of one pair of files. When those are removed, damaged or outgrown, the active process makes others, and the standbys follow.
 *
 * @param unstored why the state is only in this process's memory, if it is
 * @param obstacles why the file that was there had nothing for some tasks, by their places
 */
record Session(
        PairFiles files,
        PairFile pair,
        StateFile state,
        Standing standing,
        @Nullable String unstored,
        Map<Integer, String> obstacles) {
    /** Why a successor could not go on from here, if it could not. */
    @Nullable
    String trouble() {
        if (unstored != null) {
            return unstored;
        } else if (pair.isAbandoned() || state.words().isLost()) {
            return "one of its files has been cut short or written over";
        } else if (!files.areInPlace()) {
            return "it, or one of its files, has been removed or replaced";
        }
        return state.parts().stream().anyMatch(part -> part.wanted > 0)
                ? "a task's state or inputs have outgrown the state file"
                : null;
    }

    /** Whether a standby may go on watching. Files that have only been removed are as good as before. */
    boolean isWatchable() {
        return !pair.isAbandoned() && !state.words().isLost();
    }

    void close() {
        try {
            files.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
