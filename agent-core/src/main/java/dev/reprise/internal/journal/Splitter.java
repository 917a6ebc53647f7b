package dev.reprise.internal.journal;

import dev.reprise.internal.base.concurrent.ContextOwnership;

/**
 * Passes on a long record in {@link RecordType#PART}s, since the ring and the files take records of a bounded length. One thread.
 *
 * <pre>| PART, about the task | the writer | the whole length | where this part starts | its words |</pre>
 */
public final class Splitter implements RecordSink {
    /** The words of a part before its share of the record. */
    public static final int HEAD_WORDS = 4;

    // Who writes. The parts of different writers may come mixed.
    public static final int WATCHDOG = 1;
    public static final int DRAIN = 2;

    /** How many writers there can be: those two, and the threads that run jobs. */
    public static final int MOST_WRITERS = 2 + ContextOwnership.MOST;

    private final int writer;
    private final RecordSink sink;
    private final long[] part;

    Splitter(int writer, int mostWords, RecordSink sink) {
        this.writer = writer;
        this.sink = sink;
        part = new long[mostWords];
    }

    /** The writer that is one of the threads that run jobs. */
    public static int ofContext(int index) {
        return index == 0 ? 0 : DRAIN + index;
    }

    @Override
    public boolean offer(long[] words, int length) {
        if (length <= part.length) {
            return sink.offer(words, length);
        }
        boolean whole = true;
        part[0] = RecordType.PART.about(RecordType.subject(words[0]));
        part[1] = writer;
        part[2] = length;
        for (int at = 0; at < length && whole; at += part.length - HEAD_WORDS) {
            int count = Math.min(length - at, part.length - HEAD_WORDS);
            part[3] = at;
            System.arraycopy(words, at, part, HEAD_WORDS, count);
            whole = sink.offer(part, HEAD_WORDS + count);
        }
        return whole;
    }
}
