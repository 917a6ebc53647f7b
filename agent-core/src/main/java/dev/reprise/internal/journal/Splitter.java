package dev.reprise.internal.journal;

/**
 * Passes on a long record in {@link RecordType#PART}s, since the ring and the files take records of a bounded length. One thread.
 *
 * <pre>| PART, about the task | the writer | the whole length | where this part starts | its words |</pre>
 */
public final class Splitter implements RecordSink {
    /** The words of a part before its share of the record. */
    public static final int HEAD_WORDS = 4;

    /** Who writes. The parts of different writers may come mixed. */
    public enum Writer {
        TASK,
        WATCHDOG,
        DRAIN
    }

    private final Writer writer;
    private final RecordSink sink;
    private final long[] part;

    Splitter(Writer writer, int mostWords, RecordSink sink) {
        this.writer = writer;
        this.sink = sink;
        part = new long[mostWords];
    }

    @Override
    public boolean offer(long[] words, int length) {
        if (length <= part.length) {
            return sink.offer(words, length);
        }
        boolean whole = true;
        part[0] = RecordType.PART.about(RecordType.subject(words[0]));
        part[1] = writer.ordinal();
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
