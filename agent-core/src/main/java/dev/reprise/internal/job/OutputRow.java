package dev.reprise.internal.job;

import dev.reprise.internal.handoff.Published;
import dev.reprise.internal.image.Image;
import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.replica.Mapping;

/**
 * A job's verified outputs, as they are published. One thread at a time.
 *
 * <pre>| job | its start | the plain outputs | an image of those that are objects |</pre>
 */
final class OutputRow {
    static final int PLAIN = 2;
    private static final int JOB = 0;
    private static final int STARTED_AT = 1;

    long[] words;
    /** The image, as {@link #set} or {@link #read} left it. */
    final Image objects;

    private final int plainWords;
    private int length;

    OutputRow(Mapping mapping) {
        plainWords = mapping.outputs().words();
        objects = mapping.outputs().hasObjects()
                ? mapping.newSignals()
                : new Image(mapping.layout().catalog.dictionary, 0, 0);
        words = new long[PLAIN + plainWords + objects.words.length];
    }

    long job() {
        return words[JOB];
    }

    long startedAt() {
        return words[STARTED_AT];
    }

    /** @param state an image whose head has the plain outputs */
    void set(long job, long startedAt, Image state, Image excerpt) {
        length = PLAIN + plainWords + excerpt.length;
        if (excerpt.length > 0) {
            words = words.length < length ? new long[2 * length] : words;
            System.arraycopy(excerpt.words, 0, words, PLAIN + plainWords, excerpt.length);
            objects.copyFrom(excerpt);
        }
        words[JOB] = job;
        words[STARTED_AT] = startedAt;
        System.arraycopy(state.words, 0, words, PLAIN, plainWords);
    }

    Published newPublished() {
        return new Published(words, length, words.length);
    }

    void publish(Published outputs) {
        outputs.write(words, length);
    }

    OutputRow read(Published outputs) {
        for (length = outputs.read(words); length > words.length; length = outputs.read(words)) {
            words = new long[2 * length];
        }
        objects.clear();
        objects.extend(length - PLAIN - plainWords);
        System.arraycopy(words, PLAIN + plainWords, objects.words, 0, objects.length);
        return this;
    }

    void copyTo(JobRecord record) {
        System.arraycopy(words, PLAIN, record.outputs, 0, plainWords);
        if (objects.length > 0) {
            record.outputObjects = objects;
        }
    }
}
