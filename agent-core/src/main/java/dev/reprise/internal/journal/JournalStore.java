package dev.reprise.internal.journal;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.base.text.Sizes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Puts records on disk, in segments that each begin with the header and a snapshot. Whatever goes wrong ends the segment; it then counts
 * what it loses, and tries again at each snapshot. No method throws. The drain thread only.
 */
final class JournalStore implements RecordSink {
    /** As on a full disk. A constant, because naming a class for the first time needs the heap. */
    private static final Class<?> FAILED_MAPPED_WRITE = InternalError.class;

    private final Path root;
    private final SegmentSizes sizes;
    private final JournalFeed feed;
    private RecordWriter header;
    private final Frame frame = new Frame();
    private final FrameFiles files = new FrameFiles();
    private final IncidentMarks marks = new IncidentMarks();
    private final Losses losses;
    /** For the records that the store makes itself. */
    private final RecordSink own;

    private final Definitions definitions;
    private final long[] end = {RecordType.END.about(0)};
    private @Nullable JournalDirectory directory;
    private @Nullable Segment segment;
    /** Where the next frame opens a segment. */
    private @Nullable Path prepared;

    private long sequence;
    private long snapshotAt;
    /** What the segment began with, and what each task added before its first job. */
    private long openingBytes;
    /** How far the segment may grow before more must be trimmed. */
    private long reservedBytes;

    /** The tasks that have had a job in this segment. */
    private final BitSet working = new BitSet();

    /** Whether the present record is one that every segment would begin with. */
    private boolean opening;

    private boolean incident;
    private boolean closed;

    JournalStore(Path root, SegmentSizes sizes, RunHeader run, JournalFeed feed) {
        this.root = root;
        this.sizes = sizes;
        this.feed = feed;
        header = run.write();
        losses = new Losses(root, feed);
        own = new Splitter(Splitter.DRAIN, Recorder.mostWords(run), this::appendOwn);
        definitions = new Definitions(run, own);
    }

    /** @throws IllegalStateException if another agent is writing the directory */
    void claim(RunHeader run) {
        header = run.write();
        if (closed) {
            closed = false;
            directory = null;
            sequence = 0;
        }
        try {
            directory = JournalDirectory.claim(root);
        } catch (IOException e) {
            fail(e);
        }
    }

    void open() {
        try {
            roll();
        } catch (Throwable e) {
            fail(e);
        }
    }

    @Override
    public boolean offer(long[] words, int length) {
        RecordType type = RecordType.of(words[0]);
        try {
            if (store(type, words, length)) {
                return true;
            }
        } catch (Throwable e) {
            fail(e);
        }
        if (type == RecordType.GAP) {
            losses.carry(words[1]);
        } else if (type != RecordType.NEEDS) {
            losses.dropped();
        }
        return false;
    }

    /** Whether an incident has been stored since the last call. */
    boolean takeIncident() {
        boolean any = incident;
        incident = false;
        return any;
    }

    /** Puts all that has been stored on the disk, and looks whether the files are still there. */
    void force() {
        try {
            Segment open = segment;
            if (open != null) {
                open.force();
                open.requireInPlace();
                marks.write();
                requireNonNull(directory).holdLock();
                requireSpace(2L * QueueFile.BLOCK_BYTES);
                losses.troubleOver();
            }
        } catch (OutOfMemoryError e) {
            // Only the looking allocates. It can wait, and the segment may outlast the shortage.
        } catch (Throwable e) {
            fail(e);
        }
    }

    /** Ends the segment. */
    void fail(Throwable cause) {
        if (FAILED_MAPPED_WRITE.isInstance(cause) && segment != null) {
            segment.distrust();
        }
        closeSegment();
        losses.troubleWith(cause);
    }

    /**
     * Marks any last gap and the end of the run, and gives up the directory.
     *
     * @param unmarked how many records the feed has lost since it last marked a gap
     */
    void close(long unmarked) {
        if (closed) {
            return;
        }
        losses.carry(unmarked);
        force();
        try {
            if (segment == null && losses.unmarked()) {
                roll();
            }
            if (segment != null) {
                markGap();
                append(end, end.length);
            }
        } catch (Throwable e) {
            fail(e);
        }
        force();
        closeSegment();
        closed = true;
        try {
            if (directory != null) {
                directory.close();
            }
        } catch (Throwable e) {
            losses.troubleWith(e);
        }
    }

    private boolean store(@Nullable RecordType type, long[] words, int length) throws IOException {
        if (type == RecordType.SNAPSHOT && !closed) {
            snapshotAt = words[1];
            if (segment == null || segment.bytes() >= sizes.fullBytes(openingBytes)) {
                roll();
            }
        }
        if (segment == null) {
            return false;
        }
        int task = RecordType.subject(words[0]);
        boolean beginsParts = type == RecordType.PART && words[3] == 0;
        if ((beginsParts ? RecordType.of(words[Splitter.HEAD_WORDS]) : type) == RecordType.JOB) {
            working.set(task);
        }
        boolean ofState = type == RecordType.NEEDS || type == RecordType.STATE || type == RecordType.PART;
        opening = working.isEmpty() || (ofState && !working.get(task));
        if (type == RecordType.NEEDS) {
            definitions.writeConstants(words, length);
            return true;
        }
        if (type == RecordType.JOB
                || type == RecordType.STATE
                || type == RecordType.IMAGE
                || type == RecordType.TUNED
                || type == RecordType.PART) {
            definitions.precede(task);
        }
        append(words, length);
        incident |= marks.note(type, words);
        return true;
    }

    private void roll() throws IOException {
        if (segment != null) {
            segment.force();
            segment.requireInPlace();
            closeSegment();
        }
        marks.write();
        if (directory == null) {
            directory = JournalDirectory.claim(root);
        }
        int run = directory.run();
        Path path = directory.nextSegment(this::spareHeader);
        if (directory.run() != run) {
            sequence = 0;
            losses.renumber();
        }
        reserve(path, sizes.fullBytes(Math.max(openingBytes, (long) Long.BYTES * header.length())));
        requireSpace(reservedBytes + sizes.overheadBytes());
        directory.prepare(path, this::spareHeader);
        prepared = path;
        opening = true;
        openingBytes = 0;
        working.clear();
        markGap();
        own.offer(header.words(), header.length());
        definitions.restart();
        marks.begin(path, snapshotAt);
    }

    private void markGap() throws IOException {
        if (losses.unmarked()) {
            append(losses.gap(), losses.gap().length);
            losses.marked();
        }
    }

    private boolean appendOwn(long[] words, int length) {
        try {
            append(words, length);
            return true;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void append(long[] words, int length) throws IOException {
        JournalDirectory in = requireNonNull(directory);
        int size = frame.encode(in.run(), sequence, words, length);
        long before = segment == null ? 0 : segment.bytes();
        if (segment == null) {
            Path path = requireNonNull(prepared);
            segment = new Segment(path, files.open(path, frame.bytes(), size), size);
            in.opened();
        } else {
            if (before + size > reservedBytes) {
                reserve(segment.directory, before + size);
            }
            try {
                segment.append(frame.bytes(), size);
            } catch (IOException | RuntimeException | Error e) {
                // The frame may be there all the same, and a reader would pass over a second one with its number.
                sequence++;
                losses.doubt(1);
                throw e;
            }
        }
        sequence++;
        openingBytes += opening ? segment.bytes() - before : 0;
        long full = sizes.fullBytes(openingBytes);
        if (before < full && segment.bytes() >= full) {
            feed.wantSnapshot();
        }
    }

    /** Makes room within the limit before a segment grows, and never after. */
    private void reserve(Path written, long bytes) throws IOException {
        if (bytes > sizes.mostBytes()) {
            throw new IOException("one segment needs more than half of the journal-limit of "
                    + Sizes.format(sizes.limitBytes()) + "; raise it");
        }
        long reserved = sizes.reserveFor(bytes);
        requireNonNull(directory).trim(sizes.othersBytes(reserved), written, sizes.limitBytes() / 2);
        reservedBytes = reserved;
    }

    private byte[] spareHeader(int run) {
        Frame spare = new Frame();
        int size = spare.encode(run, 0, header.words(), header.length());
        return Arrays.copyOf(spare.bytes(), size);
    }

    private void requireSpace(long bytes) throws IOException {
        if (requireNonNull(directory).freeBytes() < bytes) {
            throw new IOException("the disk is full, or the directory is gone");
        }
    }

    /** Saves what it can of the segment, and counts the rest. */
    private void closeSegment() {
        Segment closing = segment;
        segment = null;
        if (closing != null) {
            try (closing) {
                closing.force();
                closing.requireInPlace();
            } catch (Throwable e) {
                // The segment knows what that has cost.
            }
            losses.doubt(closing.doubtful());
        }
    }
}
