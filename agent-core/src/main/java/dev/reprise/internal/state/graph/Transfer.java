package dev.reprise.internal.state.graph;

import java.lang.invoke.MethodHandle;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Moves many fields in a few calls. The JIT compiles each composed handle as one run of loads and stores, but only up to a
 * size: past that C2 stops inlining, and C1 gives up. Immutable.
 */
final class Transfer {
    /** The most fields in one handle. */
    static final int MOST_FIELDS = 32;

    private final MethodHandle[] pieces;

    /** The piece, if there is just one, as there mostly is. A loop around it costs a job a few percent. */
    private final @Nullable MethodHandle only;

    /** @param fields a handle for each, from {@link Handles} */
    Transfer(List<MethodHandle> fields) {
        pieces = new MethodHandle[(fields.size() + MOST_FIELDS - 1) / MOST_FIELDS];
        Arrays.setAll(
                pieces,
                i -> Handles.all(fields.subList(i * MOST_FIELDS, Math.min(fields.size(), (i + 1) * MOST_FIELDS))));
        only = pieces.length == 1 ? pieces[0] : null;
    }

    void run(Object object, long[] words, int firstWord, @Nullable Object context) {
        try {
            if (only != null) {
                only.invokeExact(object, words, firstWord, context);
                return;
            }
            for (MethodHandle piece : pieces) {
                piece.invokeExact(object, words, firstWord, context);
            }
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    /** What to throw for something that a method handle threw. */
    static RuntimeException unchecked(Throwable thrown) {
        if (thrown instanceof Error error) {
            throw error;
        }
        return thrown instanceof RuntimeException exception ? exception : new IllegalStateException(thrown);
    }
}
