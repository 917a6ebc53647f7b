package dev.reprise.internal.state.image;

import org.jspecify.annotations.Nullable;

/** Refuses a law at start-up. The message names the task, the field or signal, and the way out. */
public final class CommissioningException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    /** A refusal that no other exception caused. */
    public CommissioningException(String message) {
        super(message);
    }

    /** A refusal with its cause. */
    public CommissioningException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
