package dev.reprise.internal.journal;

import dev.reprise.internal.base.text.Durations;

/**
 * Why a link could not feed a job.
 *
 * @param link its place among the consumer's links
 * @param job the producer's last delivered job, or {@link Feeds#NO_JOB}
 */
public record Staleness(int link, Reason reason, long job, long ageNanos) {
    static final int WORDS = 4;

    /** Journals store the ordinal. */
    public enum Reason {
        NO_OUTPUT,
        RESET,
        TOO_OLD,
        DAMAGED
    }

    static Staleness read(RecordReader in, TaskHeader consumer) {
        return new Staleness(in.index(consumer.links().size()), in.oneOf(Reason.values()), in.word(), in.word());
    }

    String inWords(RunHeader run, TaskHeader consumer) {
        LinkHeader header = consumer.links().get(link);
        String producer = run.tasks().get(header.producer()).name();
        return "its input is stale, because "
                + switch (reason) {
                    case NO_OUTPUT -> producer + " has delivered no job yet";
                    case RESET -> producer + " has been reset since its job " + job;
                    case TOO_OLD ->
                        "the outputs of " + producer + " job " + job + " were " + Durations.format((double) ageNanos)
                                + " old, and the max-age is " + Durations.format((double) header.maxAgeNanos());
                    case DAMAGED -> "both copies of the outputs of " + producer + " were damaged";
                };
    }
}
