package dev.reprise.internal.journal;

/** Takes records without blocking or allocating. */
public interface RecordSink {
    /** Copies the first {@code length} words. False if there is no room, so that the record is lost. */
    boolean offer(long[] words, int length);
}
