package dev.reprise.internal.replay.reading;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.journal.JournalDirectory;
import dev.reprise.internal.journal.RecordReader;
import dev.reprise.internal.journal.RecordType;
import dev.reprise.internal.journal.RunHeader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a journal from its oldest record to its newest, in the memory of one segment. */
public final class JournalReader {
    private final BiFunction<Integer, RunHeader, JournalVisitor> visitors;
    private JournalVisitor visitor = new JournalVisitor() {};
    private final FrameScanner frames;
    private final Joiner headerParts = new Joiner();
    private @Nullable RecordDecoder decoder;
    private long expected;
    private long unreadable;
    /** The frames that rightly came before the header was known: a gap, and the header's own parts. */
    private long opening;

    private boolean closed;

    private JournalReader(BiFunction<Integer, RunHeader, JournalVisitor> visitors, FrameScanner frames) {
        this.visitors = visitors;
        this.frames = frames;
    }

    /**
     * @param journal its directory, or that of one run or one segment
     * @param onlyRun the number of the one run to read, or 0 for all
     * @throws IllegalArgumentException if that is no journal, or of a later version
     */
    public static void read(Path journal, int onlyRun, JournalVisitor visitor) {
        readRuns(
                journal,
                onlyRun,
                (number, header) -> visitor,
                UnaryOperator.identity(),
                done -> {},
                records -> visitor.loss(JournalVisitor.Loss.DAMAGED, records));
    }

    /**
     * As {@link #read}, with a visitor of its own for each run.
     *
     * @param around gives what is told of the records in a visitor's place
     * @param unreadable is told how many records a run has of which no header can be read
     */
    public static <V extends JournalVisitor> void readRuns(
            Path journal,
            int onlyRun,
            BiFunction<Integer, RunHeader, V> visitors,
            UnaryOperator<JournalVisitor> around,
            Consumer<V> done,
            LongConsumer unreadable) {
        FrameScanner frames = new FrameScanner();
        try {
            for (List<Path> segments : runs(journal, onlyRun)) {
                List<V> made = new ArrayList<>(1);
                JournalReader reader = new JournalReader(
                        (number, header) -> {
                            made.add(visitors.apply(number, header));
                            return around.apply(made.get(0));
                        },
                        frames);
                reader.readRun(segments);
                made.forEach(done);
                if (made.isEmpty()) {
                    unreadable.accept(Math.max(1, reader.opening + reader.unreadable));
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (UnsupportedOperationException e) {
            throw new IllegalArgumentException(journal + ": " + e.getMessage(), e);
        }
    }

    private static List<List<Path>> runs(Path journal, int onlyRun) throws IOException {
        if (!Files.isDirectory(journal)) {
            throw new IllegalArgumentException(
                    journal + (Files.exists(journal) ? " is a file; give the journal's directory" : " does not exist"));
        }
        List<List<Path>> runs = new ArrayList<>();
        for (Path run : JournalDirectory.runs(journal)) {
            if (onlyRun == 0 || JournalDirectory.number(run) == onlyRun) {
                runs.add(JournalDirectory.segments(run));
            }
        }
        if (runs.isEmpty() && onlyRun == 0) {
            List<Path> segments = queues(journal).isEmpty() ? JournalDirectory.segments(journal) : List.of(journal);
            runs.addAll(segments.isEmpty() ? List.of() : List.of(segments));
        }
        if (runs.isEmpty()) {
            String inside = Files.isDirectory(journal.resolve("journal")) ? "; try " + journal.resolve("journal") : "";
            throw new IllegalArgumentException(
                    journal + (onlyRun == 0 ? " holds no journal" + inside : " has no run " + onlyRun));
        }
        return runs;
    }

    private void readRun(List<Path> segments) throws IOException {
        int previous = 0;
        boolean endsBadly = false;
        boolean trimmed = false;
        for (Path segment : segments) {
            int number = String.valueOf(segment.getFileName()).matches("segment-\\d{1,9}")
                    ? JournalDirectory.number(segment)
                    : 2;
            trimmed |= number > previous + 1;
            previous = number;
            endsBadly = true;
            for (Path file : queues(segment)) {
                frames.open(file);
                while (frames.next()) {
                    if (decoder != null || findHeader(segment)) {
                        accept(trimmed);
                    }
                    trimmed &= decoder == null && unreadable == 0;
                }
                endsBadly = frames.endsBadly();
            }
        }

        if (endsBadly && !closed) {
            visitor.loss(JournalVisitor.Loss.DAMAGED, 1);
        }
        visitor.runEnds(closed);
    }

    /** Looks for the run's header. False if this frame cannot be read without it. */
    private boolean findHeader(Path segment) throws IOException {
        if (begin(frames.run, frames.record) || (unreadable + opening == 0 && beginFromSpare(segment))) {
            return true;
        }
        RecordType type = frames.record.type();
        RecordReader whole = type == RecordType.PART ? joined() : null;
        if (whole != null && begin(frames.run, whole)) {
            // It has been read, and the decoder will pass over the last part alone.
            frames.rewind();
            return true;
        }
        boolean opens = unreadable == 0 && (type == RecordType.GAP || (type == RecordType.PART && whole == null));
        opening += opens ? 1 : 0;
        unreadable += opens ? 0 : 1;
        return false;
    }

    private @Nullable RecordReader joined() {
        try {
            return headerParts.add(frames.record);
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            return null;
        }
    }

    private void accept(boolean afterTrimmed) {
        if (frames.sequence < expected) {
            return;
        }
        boolean gap = frames.record.type() == RecordType.GAP;
        long missing = frames.sequence - expected - (expected == 0 && unreadable == 0 ? opening : 0);
        if (missing > 0 || gap) {
            requireNonNull(decoder).loss();
        }
        // The writer knew of these: their file was deleted under it, or could not be forced.
        long known = gap ? Math.max(0, Math.min(missing, frames.word(2))) : 0;
        if (missing > known) {
            visitor.loss(afterTrimmed ? JournalVisitor.Loss.TRIMMED : JournalVisitor.Loss.DAMAGED, missing - known);
        }
        if (known > 0) {
            visitor.loss(JournalVisitor.Loss.GAP, known);
        }
        expected = frames.sequence + 1;
        closed = frames.record.type() == RecordType.END;
        Consumer<JournalVisitor> call = requireNonNull(decoder).decode(frames.record);
        if (call == null) {
            visitor.loss(JournalVisitor.Loss.DAMAGED, 1);
        } else {
            call.accept(visitor);
        }
    }

    private boolean beginFromSpare(Path segment) throws IOException {
        Path spare = segment.resolveSibling(JournalDirectory.HEADER);
        if (!Files.isRegularFile(spare)) {
            return false;
        }
        FrameScanner scanner = new FrameScanner();
        scanner.open(spare);
        return scanner.next() && scanner.run == frames.run && begin(scanner.run, scanner.record);
    }

    private boolean begin(int run, RecordReader record) {
        if (record.type() != RecordType.HEADER) {
            return false;
        }
        RunHeader header;
        try {
            header = RunHeader.read(record);
        } catch (IllegalArgumentException e) {
            return false;
        }
        decoder = new RecordDecoder(header);
        visitor = visitors.apply(run, header);
        visitor.runBegins(run, header);
        return true;
    }

    private static List<Path> queues(Path directory) throws IOException {
        try (Stream<Path> files = Files.list(directory)) {
            // macOS leaves a "._" file beside each that it copies to a memory stick.
            return files.filter(file -> String.valueOf(file.getFileName()).matches("[^.].*\\.cq4")
                            || file.endsWith(JournalDirectory.PLAIN_FRAMES))
                    .sorted()
                    .toList();
        }
    }
}
