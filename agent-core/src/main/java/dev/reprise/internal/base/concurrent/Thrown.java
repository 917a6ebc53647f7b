package dev.reprise.internal.base.concurrent;

import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Carries what one thread caught to the one that logs it. If several wait, the last is kept. Neither side allocates. */
public final class Thrown {
    /** Who threw, as the subject of a sentence. */
    public final String source;

    private final AtomicReference<@Nullable Throwable> waiting = new AtomicReference<>();

    public Thrown(String source) {
        this.source = source;
        // The first use of an atomic links a method, which a full heap would not allow.
        take();
    }

    public void set(Throwable thrown) {
        waiting.set(thrown);
    }

    public @Nullable Throwable take() {
        return waiting.getAndSet(null);
    }
}
