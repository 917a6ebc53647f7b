package dev.reprise.internal.replay.reading;

import dev.reprise.internal.journal.RecordReader;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/** The strings, durations and instants that follow a snapshot's image in format 1, where an image holds only their hashes. */
final class StoredValues {
    // The word before each value.
    private static final int TEXT = 0;
    private static final int DURATION = 1;
    private static final int INSTANT = 2;

    private StoredValues() {}

    static List<Object> read(RecordReader in) {
        return Stream.generate(() -> readOne(in)).limit(in.count()).toList();
    }

    private static Object readOne(RecordReader in) {
        try {
            return switch (in.index(INSTANT + 1)) {
                case TEXT -> in.text();
                case DURATION -> Duration.ofSeconds(in.word(), in.index(1_000_000_000));
                default -> Instant.ofEpochSecond(in.word(), in.index(1_000_000_000));
            };
        } catch (DateTimeException e) {
            throw new IllegalArgumentException(e);
        }
    }
}
