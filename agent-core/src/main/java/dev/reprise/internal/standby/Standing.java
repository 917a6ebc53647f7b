package dev.reprise.internal.standby;

import org.jspecify.annotations.Nullable;

/** What a process's version is to that of a state file. Other processes read the ordinal. */
enum Standing {
    SAME,
    /** The one before it, which takes the work back. */
    PREVIOUS,
    CANDIDATE,
    /** A candidate from which the work has been taken back. It does not take the state at a warm restart. */
    TAKEN_BACK;

    /** Null for a process that has no part in that pair. */
    static @Nullable Standing of(PairSignature own, boolean candidate, FileHeader header) {
        if (own.isSameAs(header.signature())) {
            return SAME;
        } else if (own.isSameAs(header.lineage().previous())) {
            return PREVIOUS;
        } else if (header.lineage().takenBack().stream().anyMatch(own::isSameAs)) {
            return TAKEN_BACK;
        }
        return candidate && header.version() > 1 ? CANDIDATE : null;
    }

    /** Whether it takes over only if it is asked to. */
    boolean isCandidate() {
        return this == CANDIDATE || this == TAKEN_BACK;
    }
}
