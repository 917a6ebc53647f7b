package dev.reprise.internal.job;

import dev.reprise.internal.handoff.Published;
import dev.reprise.internal.hash.SealedRow;
import dev.reprise.internal.image.Image;
import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.replica.Mapping;
import dev.reprise.internal.replica.Repairs;
import java.util.Arrays;

/**
 * A job's outputs, sealed, as they are published. One thread at a time.
 *
 * <pre>| job | its start | the plain outputs | an image of those that are objects |</pre>
 */
final class OutputRow {
    static final int PLAIN = 2;
    private static final int JOB = 0;
    private static final int STARTED_AT = 1;

    private final SealedRow row;
    private final Image objects;
    private final int plainWords;

    OutputRow(Mapping mapping) {
        plainWords = mapping.outputs().words();
        objects = mapping.outputs().hasObjects()
                ? mapping.newSignals()
                : new Image(mapping.layout().catalog.dictionary, 0, 0);
        row = new SealedRow(PLAIN + plainWords + objects.words.length);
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
        System.arraycopy(state.words, 0, words, PLAIN, plainWords);
        if (excerpt.length > 0) {
            System.arraycopy(excerpt.words, 0, words, PLAIN + plainWords, excerpt.length);
            // For the constants that it refers to.
            objects.copyFrom(excerpt);
        }
        row.seal();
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
        objects.extend(row.length() - PLAIN - plainWords);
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
