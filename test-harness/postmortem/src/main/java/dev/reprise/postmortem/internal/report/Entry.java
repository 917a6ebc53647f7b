package dev.reprise.postmortem.internal.report;

import dev.reprise.Incident;
import org.jspecify.annotations.Nullable;

/**
 * An incident, with what else the page shows of it.
 *
 * @param values those of its job, if it has one
 * @param origin the fail-safe of another task that left this one's input stale
 */
record Entry(
        Incident incident,
        @Nullable JobValues values,
        @Nullable Incident origin) {
    static Entry of(Incident incident) {
        return new Entry(incident, null, null);
    }
}
