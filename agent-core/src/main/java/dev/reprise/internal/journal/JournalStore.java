package dev.reprise.internal.journal;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Puts records on disk, in segments that each begin with the header and a snapshot. While the disk fails it counts what
 * it loses, and tries again at each snapshot. The drain thread only.
 */
final class JournalStore implements RecordSink, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(JournalStore.class);

    /** A segment this close to an incident is kept with it. */
    private static final long AROUND_INCIDENT_NANOS = 5_000_000_000L;

    private final Path root;
    private final RecordWriter header;
    private final int largestFrameBytes;
    private final long limitBytes;
    private final long segmentBytes;
    private final Frame frame = new Frame();
    private final Definitions definitions;
    private final Runnable wantSnapshot;
    private final LongConsumer lose;
    private @Nullable JournalDirectory directory;
    private @Nullable Segment segment;
    private @Nullable Path previous;
    private long sequence;
    private long unmarked;
    /** What the segment began with, up to its first job. It takes a few times that, so that a large law's are not all beginning. */
    private long openingBytes;

    private boolean opening;
    private boolean failing;
    private boolean kept;

    // On the agent's clock.
    private long openedAt;
    private long incidentAt = -AROUND_INCIDENT_NANOS;

    /** @throws IllegalStateException if another agent is writing the directory */
    JournalStore(Path root, long limitBytes, RunHeader run, Runnable wantSnapshot, LongConsumer lose) {
        this.root = root;
        this.limitBytes = limitBytes;
        this.wantSnapshot = wantSnapshot;
        this.lose = lose;
        header = run.write();
        definitions =
                new Definitions(run, new Splitter(Splitter.Writer.DRAIN, Recorder.mostWords(run), (words, length) -> {
                    append(requireNonNull(segment), words, length);
                    return true;
                }));
        largestFrameBytes = Frame.OVERHEAD_BYTES + Long.BYTES * Math.max(header.length(), Recorder.mostWords(run));
        // Just under a whole number of Chronicle's blocks, so that little of the last is wasted.
        long blocks = Math.max(1, Math.min(16, limitBytes / 64 / Segment.BLOCK_BYTES));
        segmentBytes = Math.max(blocks * Segment.BLOCK_BYTES - (128 << 10), 4L * Long.BYTES * header.length());
        try {
            directory = JournalDirectory.claim(root);
        } catch (IOException e) {
            fail(e);
        }
    }

    @Override
    public boolean offer(long[] words, int length) {
        RecordType type = RecordType.of(words[0]);
        try {
            if (type == RecordType.SNAPSHOT && (segment == null || segment.bytes() >= fullBytes())) {
                roll(words[1]);
            }
            if (segment != null && type == RecordType.NEEDS) {
                definitions.writeConstants(words, length);
                return true;
            } else if (segment != null) {
                if (type == RecordType.JOB
                        || type == RecordType.STATE
                        || type == RecordType.IMAGE
                        || type == RecordType.PART) {
                    definitions.writeTypes(RecordType.subject(words[0]));
                }
                opening &= type != RecordType.JOB
                        && !(type == RecordType.PART
                                && words[3] == 0
                                && RecordType.of(words[Splitter.HEAD_WORDS]) == RecordType.JOB);
                append(segment, words, length);
                if (type == RecordType.INCIDENT || type == RecordType.CORE) {
                    keepAround(segment, words[type == RecordType.CORE ? 1 : 2]);
                }
                return true;
            }
        } catch (IOException | RuntimeException | InternalError | LinkageError e) {
            // A write to a mapped file on a full disk comes back as an InternalError; a missing library, as a
            // LinkageError.
            fail(e);
        }
        if (type == RecordType.NEEDS) {
            return false;
        }
        // A gap's own records were counted where they were lost.
        unmarked += type == RecordType.GAP ? words[1] : 1;
        lose.accept(type == RecordType.GAP ? 0 : 1);
        return false;
    }

    /** Opens the first segment ahead of the first job, since loading Chronicle takes most of a second. */
    void open() {
        try {
            roll(0);
        } catch (IOException | RuntimeException | InternalError | LinkageError e) {
            fail(e);
        }
    }

    void flush() {
        try {
            if (segment != null) {
                segment.flush();
                requireSpace(2L * Segment.BLOCK_BYTES);
            }
        } catch (IOException | RuntimeException | InternalError | LinkageError e) {
            fail(e);
        }
    }

    @Override
    public void close() {
        closeSegment();
        try {
            if (directory != null) {
                directory.close();
            }
        } catch (IOException e) {
            LOG.warn("The journal in {} could not be unlocked: {}", root, e.toString());
        }
    }

    private void roll(long nowNanos) throws IOException {
        closeSegment();
        if (directory == null) {
            directory = JournalDirectory.claim(root);
        }
        long room = fullBytes() + 2L * Segment.BLOCK_BYTES;
        directory.trim(limitBytes - room);
        requireSpace(room);
        Path path = directory.newSegment();
        if (Files.notExists(path.resolveSibling(JournalDirectory.HEADER))) {
            int size = frame.encode(directory.run(), 0, header.words(), header.length());
            Files.write(path.resolveSibling(JournalDirectory.HEADER), Arrays.copyOf(frame.bytes(), size));
        }
        Segment opened = new Segment(path, largestFrameBytes);
        segment = opened;
        openedAt = nowNanos;
        kept = nowNanos - incidentAt < AROUND_INCIDENT_NANOS;
        if (kept) {
            JournalDirectory.keep(opened.directory);
        }
        opening = true;
        append(opened, header.words(), header.length());
        definitions.restart();
        if (unmarked > 0) {
            append(opened, new long[] {RecordType.GAP.about(0), unmarked}, 2);
        }
        if (failing) {
            LOG.info("The journal in {} is being written again, after a gap of {} records", root, unmarked);
        }
        unmarked = 0;
        failing = false;
    }

    private void append(Segment to, long[] words, int length) {
        int size = frame.encode(requireNonNull(directory).run(), sequence, words, length);
        boolean hadRoom = to.bytes() < fullBytes();
        to.append(frame.bytes(), size);
        sequence++;
        openingBytes = opening ? to.bytes() : openingBytes;
        if (hadRoom && to.bytes() >= fullBytes()) {
            wantSnapshot.run();
        }
    }

    private long fullBytes() {
        return Math.max(segmentBytes, Math.min(4 * openingBytes, openingBytes + limitBytes / 8));
    }

    private void keepAround(Segment current, long nowNanos) throws IOException {
        incidentAt = nowNanos;
        if (!kept) {
            JournalDirectory.keep(current.directory);
            kept = true;
        }
        if (previous != null && nowNanos - openedAt < AROUND_INCIDENT_NANOS) {
            JournalDirectory.keep(previous);
        }
        previous = null;
    }

    private void requireSpace(long bytes) throws IOException {
        if (requireNonNull(directory).freeBytes() < bytes) {
            throw new IOException("the disk is full, or the directory is gone");
        }
    }

    private void fail(Throwable cause) {
        if (!failing) {
            LOG.warn(
                    "The journal in {} cannot be written: {}. Control goes on, and the loss is counted",
                    root,
                    cause.toString());
        }
        failing = true;
        closeSegment();
    }

    private void closeSegment() {
        Segment closing = segment;
        segment = null;
        try {
            if (closing != null) {
                previous = closing.directory;
                closing.close();
            }
        } catch (RuntimeException | InternalError e) {
            LOG.debug("A segment of the journal did not close cleanly", e);
        }
    }
}
