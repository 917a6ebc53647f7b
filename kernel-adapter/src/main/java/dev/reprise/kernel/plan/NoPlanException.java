package dev.reprise.kernel.plan;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The planner has no plan for these tasks. The message says why, and what to change. Any thread may use it. */
public final class NoPlanException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final boolean impossible;
    private final String @Nullable [] protectable;

    NoPlanException(String reason, boolean impossible, @Nullable List<String> protectable) {
        super(reason);
        this.impossible = impossible;
        this.protectable = protectable == null ? null : protectable.toArray(new String[0]);
    }

    /** True if it is proved that none exists. False if one may, but the search found none or its table would be too long. */
    public boolean impossible() {
        return impossible;
    }

    /**
     * Tasks that can keep their protection if the others give up theirs, with periods rounded where they must be. Empty if
     * there is no plan even with no protection.
     */
    public Optional<List<String>> protectable() {
        return Optional.ofNullable(protectable).map(List::of);
    }
}
