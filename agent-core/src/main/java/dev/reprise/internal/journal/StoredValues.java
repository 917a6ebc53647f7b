package dev.reprise.internal.journal;

import dev.reprise.internal.formatone.Snapshot;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/**
 * The strings, durations and instants of a snapshot. An image holds only their hashes, and replay needs them whole to start
 * in the middle of a run. Other values cannot be written out without allocating.
 */
public final class StoredValues {
    private static final int MOST_VALUES = 32;
    private static final int MOST_TEXT = 256;

    /** The most words that {@link #write} adds. */
    static final int MOST_WORDS = 1 + MOST_VALUES * (1 + RecordWriter.textWords(MOST_TEXT));

    // The word before each value.
    private static final int TEXT = 0;
    private static final int DURATION = 1;
    private static final int INSTANT = 2;

    private StoredValues() {}

    static void write(RecordWriter out, Snapshot snapshot) {
        int countAt = out.reserve(1);
        int count = 0;
        for (int place = 0; place < snapshot.places() && count < MOST_VALUES; place++) {
            int before = out.length();
            Object value = snapshot.value(place);
            if (value instanceof String text && text.length() <= MOST_TEXT) {
                out.put(TEXT).text(text);
            } else if (value instanceof Duration duration) {
                out.put(DURATION).put(duration.getSeconds()).put(duration.getNano());
            } else if (value instanceof Instant instant) {
                out.put(INSTANT).put(instant.getEpochSecond()).put(instant.getNano());
            }
            count += out.length() > before ? 1 : 0;
        }
        out.words()[countAt] = count;
    }

    public static List<Object> read(RecordReader in) {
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
