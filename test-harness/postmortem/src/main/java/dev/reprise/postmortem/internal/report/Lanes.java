package dev.reprise.postmortem.internal.report;

import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.internal.journal.JobRecord;
import java.util.EnumMap;
import java.util.Map;
import java.util.TreeMap;

/** On which cores one task's replicas ran over a run, and where one went wrong. Cores are places in the pool. */
final class Lanes {
    private static final int MOST_STRETCHES = 100;

    /** How a core took part. The later is drawn over the earlier. */
    enum Use {
        PAIRED("with another core", "green"),
        ALONE("the only core", "blue"),
        WRONG("wrong, or lost", "ink");

        final String label;
        final String colour;

        Use(String label, String colour) {
            this.label = label;
            this.colour = colour;
        }
    }

    private final long periodNanos;
    private final Map<Integer, Map<Use, Stretches>> cores = new TreeMap<>();
    private long paired;
    private long alone;
    private long wrong;

    Lanes(long periodNanos) {
        this.periodNanos = periodNanos;
    }

    void add(JobRecord job) {
        // A job that failed safe may have ended before any replica ran.
        if (!job.kept || job.abandoned) {
            return;
        }
        Use use = job.firstCore == job.secondCore ? Use.ALONE : Use.PAIRED;
        of(job.firstCore, use).add(job.timeNanos, job.timeNanos + periodNanos);
        of(job.secondCore, use).add(job.timeNanos, job.timeNanos + periodNanos);
        paired += use == Use.PAIRED ? 1 : 0;
        alone += use == Use.ALONE ? 1 : 0;
    }

    void wentWrong(int core, long timeNanos) {
        of(core, Use.WRONG).add(timeNanos, timeNanos);
        wrong++;
    }

    /** The cores that the task has used, in order. */
    Map<Integer, Map<Use, Stretches>> cores() {
        return cores;
    }

    String inWords() {
        return Numbers.format(
                "%s used more than one core, and %,d only one; %s wrong or lost",
                Numbers.count(paired, "delivered job"),
                alone,
                Numbers.count(wrong, "run") + (wrong == 1 ? " was" : " were"));
    }

    private Stretches of(int core, Use use) {
        return cores.computeIfAbsent(core, key -> new EnumMap<>(Use.class))
                .computeIfAbsent(use, key -> new Stretches(MOST_STRETCHES, periodNanos / 2));
    }
}
