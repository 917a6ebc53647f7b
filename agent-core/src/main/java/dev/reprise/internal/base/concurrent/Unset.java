package dev.reprise.internal.base.concurrent;

import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** The callbacks of a task that has been given none. They do nothing, and are told from the user's by identity. */
@SuppressWarnings({"unchecked", "ReferenceEquality", "UnnecessaryLambda"})
public final class Unset {
    private static final Consumer<Object> ACTUATE = law -> {};
    private static final BiConsumer<Object, Object> FAIL_SAFE = (law, failure) -> {};

    private Unset() {}

    public static <L> Consumer<L> actuate() {
        return (Consumer<L>) ACTUATE;
    }

    public static <L, F> BiConsumer<L, F> failSafe() {
        return (BiConsumer<L, F>) FAIL_SAFE;
    }

    public static boolean is(Object callback) {
        return callback == ACTUATE || callback == FAIL_SAFE;
    }
}
