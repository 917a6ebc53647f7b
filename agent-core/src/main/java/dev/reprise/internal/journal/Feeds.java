package dev.reprise.internal.journal;

/**
 * For each of a task's links, the producer's job whose outputs one job found, and their age. Reused for each job.
 *
 * <pre>| the producer's job | the age | ... for each link</pre>
 */
public final class Feeds {
    /** In place of a job, if the producer had delivered none. */
    public static final long NO_JOB = -1;

    final long[] words;

    public Feeds(int links) {
        words = new long[2 * links];
    }

    public int size() {
        return words.length / 2;
    }

    public void set(int link, long job, long ageNanos) {
        words[2 * link] = job;
        words[2 * link + 1] = ageNanos;
    }

    public long job(int link) {
        return words[2 * link];
    }

    public long ageNanos(int link) {
        return words[2 * link + 1];
    }
}
