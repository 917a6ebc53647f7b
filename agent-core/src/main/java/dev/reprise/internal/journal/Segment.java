package dev.reprise.internal.journal;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.queue.ExcerptAppender;
import net.openhft.chronicle.queue.RollCycles;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueue;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueueBuilder;
import net.openhft.chronicle.wire.DocumentContext;

/**
 * One Chronicle queue, in a directory of its own. A queue is never reopened for writing: after a crash its lock names a
 * process id that may be in use again, and the next writer would wait 15 s and fail.
 */
final class Segment implements AutoCloseable {
    /** Chronicle's default makes each queue an 84 MB sparse file, which tar and scp expand. */
    static final int BLOCK_BYTES = 1 << 20;

    static {
        System.setProperty("chronicle.analytics.disable", "true");
        System.setProperty("chronicle.announcer.disable", "true");
        // Its own monitor is one more thread, and Reprise checks the free space itself.
        System.setProperty("chronicle.disk.monitor.disable", "true");
    }

    final Path directory;
    private final SingleChronicleQueue queue;
    private final ExcerptAppender appender;
    private long bytes;

    Segment(Path directory, int largestFrameBytes) {
        this.directory = directory;
        queue = SingleChronicleQueueBuilder.binary(directory)
                // A document must fit the overlap between two blocks, which is a quarter of one.
                .blockSize(Math.max(BLOCK_BYTES, Long.highestOneBit(largestFrameBytes) * 16))
                .rollCycle(RollCycles.FAST_DAILY)
                .indexCount(1024)
                .indexSpacing(256)
                // Chronicle would start a new file by the wall clock, which may jump.
                .timeProvider(() -> 0)
                .build();
        try {
            appender = queue.createAppender();
        } catch (RuntimeException | Error e) {
            queue.close();
            throw e;
        }
    }

    void append(byte[] frame, int length) {
        try (DocumentContext document = appender.writingDocument()) {
            Bytes<?> out = requireNonNull(document.wire()).bytes();
            out.write(frame, 0, length);
        }
        bytes += length + Integer.BYTES;
    }

    long bytes() {
        return bytes;
    }

    /** Asks the operating system to put what has been appended on the disk. */
    void flush() {
        appender.sync();
    }

    @Override
    public void close() {
        try (queue;
                appender) {
            flush();
        }
    }
}
