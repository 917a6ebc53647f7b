package dev.reprise.internal.journal;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import org.agrona.concurrent.AtomicBuffer;
import org.agrona.concurrent.MessageHandler;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.ringbuffer.ManyToOneRingBuffer;
import org.agrona.concurrent.ringbuffer.RingBufferDescriptor;

/** Carries records from the tasks' threads and the watchdog's to the drain thread. */
public final class JournalRing implements RecordSink {
    private final ManyToOneRingBuffer ring;
    private final AtomicBuffer buffer;
    private final MessageHandler handler;

    /**
     * @param capacityBytes a power of two
     * @param consumer gets each record, on the thread that calls {@link #drain}
     */
    public JournalRing(int capacityBytes, int mostWords, RecordSink consumer) {
        buffer = new UnsafeBuffer(ByteBuffer.allocateDirect(capacityBytes + RingBufferDescriptor.TRAILER_LENGTH));
        ring = new ManyToOneRingBuffer(buffer);
        long[] words = new long[mostWords];
        handler = (type, source, at, bytes) -> {
            for (int i = 0; i < bytes / Long.BYTES; i++) {
                words[i] = source.getLong(at + i * Long.BYTES);
            }
            consumer.offer(words, bytes / Long.BYTES);
        };
    }

    /** A capacity for some seconds of ordinary jobs, for several usual snapshots, and for one of the largest state. */
    static int capacityFor(RunHeader run) {
        long usual = run.tasks().stream().mapToLong(Recorder::usualWords).sum() * Long.BYTES;
        long largest = run.tasks().stream()
                .mapToLong(task -> requireNonNull(task.state()).limitBytes())
                .max()
                .orElse(0);
        long bytes = Math.max(Math.max(4 << 20, 4 * usual), 2 * Math.min(largest, 32 << 20));
        return (int) Long.highestOneBit(Math.min(2 * bytes - 1, 1 << 30));
    }

    @Override
    public boolean offer(long[] words, int length) {
        int at = ring.tryClaim(1, length * Long.BYTES);
        if (at < 0) {
            return false;
        }
        for (int i = 0; i < length; i++) {
            buffer.putLong(at + i * Long.BYTES, words[i]);
        }
        ring.commit(at);
        return true;
    }

    /** Passes on some records, and returns how many. One thread only. */
    public int drain() {
        return ring.read(handler, Journal.BATCH);
    }
}
