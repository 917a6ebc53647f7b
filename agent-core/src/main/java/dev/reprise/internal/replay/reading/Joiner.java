package dev.reprise.internal.replay.reading;

import dev.reprise.internal.journal.RecordReader;
import dev.reprise.internal.journal.RecordWriter;
import dev.reprise.internal.journal.Splitter;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts together the records that a {@link Splitter} has split. One that lacks a part is dropped: that loss is reported where it lies. */
final class Joiner {
    private final RecordWriter[] wholes = Stream.generate(() -> new RecordWriter(0))
            .limit(Splitter.MOST_WRITERS)
            .toArray(RecordWriter[]::new);

    /** Records have been lost, so a part that seems to follow may be of a later record. */
    void forget() {
        Stream.of(wholes).forEach(RecordWriter::clear);
    }

    /** The whole record, if this part is its last. */
    @Nullable
    RecordReader add(RecordReader part) {
        RecordWriter whole = wholes[part.index(wholes.length)];
        long length = part.word();
        long at = part.word();
        if (at == 0) {
            whole.clear();
        }
        if (at != whole.length()) {
            return null;
        }
        long[] words = part.words(part.left());
        whole.put(words, 0, words.length);
        return whole.length() == length && length > 0 ? new RecordReader().wrap(whole.words(), whole.length()) : null;
    }
}
