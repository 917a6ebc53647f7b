package dev.reprise.internal.job;

import dev.reprise.internal.base.concurrent.Published;
import dev.reprise.internal.base.hash.SealedRow;
import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.journal.RecordWriter;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.replica.Mapping;
import dev.reprise.internal.state.replica.Repairs;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A job's outputs, sealed, as they are published. One thread at a time.
 *
 * <pre>| job | its start | how many births | the plain outputs | an image of those that are objects | each object's birth |</pre>
 *
 * <p>A birth is the job and the record in which an object first was an output, and so names it for as long as it stays one. Only the rows
 * of a task that feeds a link have births.
 */
final class OutputRow {
    static final int PLAIN = 3;
    private static final int JOB = 0;
    private static final int STARTED_AT = 1;
    private static final int BIRTHS = 2;

    /** An image of 256 MiB has fewer records than these can count. */
    private static final int RECORD_BITS = 26;

    private final SealedRow row;
    private final Image objects;
    private final int plainWords;

    OutputRow(Mapping mapping) {
        plainWords = mapping.outputs().words();
        objects = mapping.outputs().hasObjects()
                ? mapping.newSignals()
                : new Image(mapping.layout().catalog.dictionary, 0, 0);
        int births = mapping.outputs().hasObjects() ? mapping.layout().room.objects() : 0;
        row = new SealedRow(PLAIN + plainWords + objects.words.length + births);
    }

    long[] words() {
        return row.words;
    }

    long job() {
        return row.words[JOB];
    }

    long startedAt() {
        return row.words[STARTED_AT];
    }

    /** @param state an image whose head has the plain outputs */
    void set(long job, long startedAt, Image state, Image excerpt) {
        long[] words = row.open(PLAIN + plainWords + excerpt.length);
        words[JOB] = job;
        words[STARTED_AT] = startedAt;
        words[BIRTHS] = 0;
        System.arraycopy(state.words, 0, words, PLAIN, plainWords);
        if (excerpt.length > 0) {
            System.arraycopy(excerpt.words, 0, words, PLAIN + plainWords, excerpt.length);
            // For the constants that it refers to.
            objects.copyFrom(excerpt);
        }
        row.seal();
    }

    /**
     * Adds the births to a sound row that has none.
     *
     * @param before the row of the last job that was kept, if that is sound
     * @param origins for each of so many objects, its record in that row, or -1
     */
    void trace(@Nullable OutputRow before, int[] origins, int count) {
        int length = row.length();
        long[] old = row.words;
        long[] words = row.open(length + count);
        System.arraycopy(old, 0, words, 0, length);
        for (int record = 0; record < count; record++) {
            boolean known = before != null && origins[record] >= 0 && origins[record] < before.births();
            words[length + record] = before != null && known ? before.birth(origins[record]) : newBirth(record);
        }
        words[BIRTHS] = count;
        row.seal();
    }

    /** Writes a count, and the births that it has been given. */
    void writeBirths(RecordWriter out) {
        out.put(traced()).put(row.words, row.length() - traced(), traced());
    }

    /** The inverse, for a sound row that has none. */
    void setBirths(long[] births) {
        int length = row.length();
        long[] old = row.words;
        long[] words = row.open(length + births.length);
        System.arraycopy(old, 0, words, 0, length);
        System.arraycopy(births, 0, words, length, births.length);
        words[BIRTHS] = births.length;
        row.seal();
    }

    /** At least as many as it has objects. In a row that has not been traced, each is new. */
    int births() {
        return traced() > 0 ? traced() : objectWords();
    }

    long birth(int record) {
        return traced() > 0 ? row.words[row.length() - traced() + record] : newBirth(record);
    }

    private long newBirth(int record) {
        return (job() + 1) << RECORD_BITS | record;
    }

    private int traced() {
        return (int) row.words[BIRTHS];
    }

    private int objectWords() {
        return row.length() - PLAIN - plainWords - traced();
    }

    /** Whether its plain outputs are those in the head of an image. */
    boolean hasPlainOf(Image state) {
        return Arrays.equals(row.words, PLAIN, PLAIN + plainWords, state.words, 0, plainWords);
    }

    boolean hasObjects() {
        return row.length() > PLAIN + plainWords;
    }

    /** The outputs that are objects, as the row has them now. */
    Image objects() {
        objects.length = 0;
        objects.extend(objectWords());
        System.arraycopy(row.words, PLAIN + plainWords, objects.words, 0, objects.length);
        return objects;
    }

    /** Mends a damaged copy of the row. False if neither is sound. */
    boolean mend(Repairs repairs) {
        if (row.isIntact()) {
            return true;
        }
        repairs.note(Repairs.Place.OUTPUTS);
        return row.mend();
    }

    Published newPublished() {
        return new Published(row.words, row.wholeLength(), row.words.length);
    }

    void publish(Published outputs) {
        outputs.write(row);
    }

    /** False if neither copy of what was published is sound. */
    boolean read(Published outputs) {
        return outputs.read(row);
    }

    void copyTo(JobRecord record) {
        System.arraycopy(row.words, PLAIN, record.outputs, 0, plainWords);
        if (hasObjects()) {
            record.outputObjects = objects();
        }
    }
}
