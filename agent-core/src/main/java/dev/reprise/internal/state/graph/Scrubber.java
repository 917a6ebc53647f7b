package dev.reprise.internal.state.graph;

import org.jspecify.annotations.Nullable;

/** Goes round the trusted tables, a few words at each call, to notice one that has changed. One thread at a time. */
public final class Scrubber {
    /** The words that each call checks: 1 KiB, so a table of 1 MiB takes 1,024 jobs. */
    public static final int WORDS_EACH_JOB = 128;

    private final Tables tables;
    private int next;
    /** A collection is checked whole, and the calls after that make up for it. */
    private int debt;

    public Scrubber(Tables tables) {
        this.tables = tables;
    }

    /** Returns a table that has changed, or null. */
    public @Nullable Table advance() {
        debt = Math.max(0, debt - WORDS_EACH_JOB);
        for (int passed = 0; passed < tables.size() && debt < WORDS_EACH_JOB; passed++) {
            next %= tables.size();
            Table table = tables.get(next);
            int checked = table.thawed || !table.isTrusted() ? 0 : table.check(WORDS_EACH_JOB - debt);
            next += table.isAtStart() ? 1 : 0;
            if (checked < 0) {
                return table;
            }
            debt += checked;
        }
        return null;
    }
}
