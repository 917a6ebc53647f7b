package dev.reprise.internal.recovery.pool;

import dev.reprise.internal.base.hash.SealedRow;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The latest pool, where any thread may read it or replace it, and none waits for another. Each writer fills one of two
 * rows of its own, and then swings the head to it.
 *
 * <pre>head: | version | the healthy cores, one bit each | the writer | which of its rows |</pre>
 */
public final class PoolRegister {
    /** The head before anything has been written. */
    public static final long EMPTY = 0;

    private static final int ROW_BITS = 10;
    private static final int VERSION_SHIFT = ROW_BITS + CorePool.MOST;

    private final AtomicLong head = new AtomicLong(EMPTY);
    private final int words;
    private volatile Writer[] writers = {};

    /** One thread's rows. */
    public static final class Writer {
        private final int index;
        private final SealedRow[] rows;

        /** The row that no reader can be sent to. */
        private int spare;

        private Writer(int index, int words) {
            this.index = index;
            rows = new SealedRow[] {new SealedRow(words), new SealedRow(words)};
        }
    }

    public PoolRegister(int words) {
        this.words = words;
    }

    public synchronized Writer newWriter() {
        Writer[] more = Arrays.copyOf(writers, writers.length + 1);
        more[writers.length] = new Writer(writers.length, words);
        writers = more;
        return more[more.length - 1];
    }

    /** A number that changes with each write. */
    public long head() {
        return head.get();
    }

    /** The cores that the latest pool has as healthy, one bit each. */
    public int healthy() {
        return (int) (head.get() >>> ROW_BITS) & ((1 << CorePool.MOST) - 1);
    }

    /** Copies the latest row, with its seal, and returns its head. Something must have been written. */
    public long read(SealedRow into) {
        long[] copy = into.open(words);
        while (true) {
            long seen = head.get();
            int row = (int) seen & ((1 << ROW_BITS) - 1);
            System.arraycopy(writers[row >> 1].rows[row & 1].words, 0, copy, 0, into.wholeLength());
            VarHandle.loadLoadFence();
            if (head.get() == seen) {
                return seen;
            }
        }
    }

    /** Puts a sealed row in place of the one that was seen. Returns its head, or {@link #EMPTY} if another came first. */
    public long replace(long seen, Writer writer, SealedRow row, int healthy) {
        // A reader that sees any of the new words must also see that the head which it started with is over.
        VarHandle.storeStoreFence();
        System.arraycopy(row.words, 0, writer.rows[writer.spare].words, 0, row.wholeLength());
        long next = ((seen >>> VERSION_SHIFT) + 1) << VERSION_SHIFT
                | healthy << ROW_BITS
                | writer.index << 1
                | writer.spare;
        if (!head.compareAndSet(seen, next)) {
            return EMPTY;
        }
        writer.spare ^= 1;
        return next;
    }
}
