package dev.reprise.postmortem.internal.report;

import dev.reprise.internal.journal.LinkHeader;
import dev.reprise.internal.journal.Staleness;

/** What a report keeps of one link in one run. */
final class LinkDigest {
    private static final int SPANS = 200;

    final LinkHeader header;

    /** Of the outputs that fed a delivered job, or were too old to; in milliseconds. */
    final Envelope ages = new Envelope(SPANS);

    /** Of those that fed a delivered job; -1 if none did. */
    long oldestNanos = -1;

    long staleJobs;

    LinkDigest(LinkHeader header) {
        this.header = header;
    }

    void fed(long timeNanos, long ageNanos) {
        ages.add(timeNanos, (double) ageNanos / 1e6);
        oldestNanos = Math.max(oldestNanos, ageNanos);
    }

    void stale(long timeNanos, Staleness why) {
        staleJobs++;
        if (why.reason() == Staleness.Reason.TOO_OLD) {
            ages.add(timeNanos, (double) why.ageNanos() / 1e6);
        }
    }
}
