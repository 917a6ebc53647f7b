package dev.reprise.internal.journal;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.queue.ExcerptAppender;
import net.openhft.chronicle.queue.RollCycles;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueue;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueueBuilder;
import net.openhft.chronicle.wire.DocumentContext;

/**
 * One Chronicle queue, in a directory of its own, with a frame in each document. A queue is never reopened for writing: after a crash its
 * lock names a process id that may be in use again, and the next writer would wait 15 s and fail.
 */
final class QueueFile implements FrameFile {
    /**
     * Chronicle's default makes each queue an 84 MB sparse file, which tar and scp expand. A frame must fit the overlap between two
     * blocks, which is a quarter of one.
     */
    static final int BLOCK_BYTES = 1 << 20;

    /** The most that a queue's files take beyond its frames: the rest of a block, the overlap, the indexes and the metadata. */
    static final int MOST_EXTRA_BYTES = BLOCK_BYTES + BLOCK_BYTES / 4 + (256 << 10);

    private final SingleChronicleQueue queue;
    private final ExcerptAppender appender;
    private final Path path;

    /** Chronicle's own sync does nothing on Linux by default, and at best covers the present block. */
    private final RandomAccessFile forForcing;

    /** Chronicle makes its file only for a first frame. */
    QueueFile(Path directory, byte[] frame, int length) throws IOException {
        queue = SingleChronicleQueueBuilder.binary(directory)
                .blockSize(BLOCK_BYTES)
                .rollCycle(RollCycles.FAST_DAILY)
                .indexCount(1024)
                .indexSpacing(256)
                // Chronicle would start a new file by the wall clock, which may jump.
                .timeProvider(() -> 0)
                .build();
        try {
            appender = queue.createAppender();
            write(appender, frame, length);
            path = requireNonNull(appender.currentFile()).toPath();
            forForcing = new RandomAccessFile(path.toFile(), "rw");
        } catch (IOException | RuntimeException | Error e) {
            queue.close();
            throw e;
        }
    }

    @Override
    public Path path() {
        return path;
    }

    @Override
    public void append(byte[] frame, int length) {
        write(appender, frame, length);
    }

    @Override
    public void force() throws IOException {
        forForcing.getFD().sync();
    }

    @Override
    public void close() throws IOException {
        try {
            queue.close();
        } finally {
            forForcing.close();
        }
    }

    private static void write(ExcerptAppender appender, byte[] frame, int length) {
        try (DocumentContext document = appender.writingDocument()) {
            Bytes<?> out = requireNonNull(document.wire()).bytes();
            out.write(frame, 0, length);
        }
    }
}
