package dev.reprise.internal.standby;

import dev.reprise.internal.standby.os.Postings;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * An operator's word to one process, that it is to take the work.
 *
 * @param madeAt by the monotonic clock. It tells one request from another
 */
public record Request(long madeAt, long process) {
    /** A process that finds it later, as one that was stopped, leaves it alone. */
    static final long LIFE_NANOS = 10_000_000_000L;

    static final String NAME = "request";

    static @Nullable Request in(Postings postings) {
        long[] words = postings.read(NAME);
        return words == null || words.length != 2 ? null : new Request(words[0], words[1]);
    }

    void post(Postings postings) throws IOException {
        postings.post(NAME, new long[] {madeAt, process});
    }
}
