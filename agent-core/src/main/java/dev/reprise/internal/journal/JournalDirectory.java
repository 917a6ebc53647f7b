package dev.reprise.internal.journal;

import dev.reprise.internal.base.disk.Durable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The layout of a journal.
 *
 * <pre>
 * lock                                 held by the one agent that is writing
 * run-000001/header                    a spare copy of the header that begins each segment
 * run-000001/segment-000001/*.cq4      the records
 * run-000001/segment-000001/frames     the records, where Chronicle cannot run
 * run-000001/segment-000001/keep       present if an incident lies in the segment or just beside it
 * run-000001/segment-000001/incident   present if one lies in it</pre>
 */
public final class JournalDirectory implements AutoCloseable {
    /** The name of a run's spare header. */
    public static final String HEADER = "header";

    /** The name of a segment's file if it is no Chronicle queue. */
    public static final String PLAIN_FRAMES = "frames";

    static final String KEEP = "keep";
    static final String INCIDENT = "incident";

    private static final Pattern RUN = Pattern.compile("run-(\\d{1,9})");
    private static final Pattern SEGMENT = Pattern.compile("segment-(\\d{1,9})");

    private final Path root;
    private final DirectoryLock lock;
    private int run;
    private int segments;
    private boolean wasUnlocked;

    private JournalDirectory(Path root, DirectoryLock lock) throws IOException {
        this.root = root;
        this.lock = lock;
        run = newestRun() + 1;
    }

    /**
     * Takes a directory for a new run.
     *
     * @throws IllegalStateException if another agent is writing it
     */
    static JournalDirectory claim(Path directory) throws IOException {
        Path root = Durable.createDirectories(directory).toRealPath();
        DirectoryLock lock = DirectoryLock.take(root);
        try {
            return new JournalDirectory(root, lock);
        } catch (IOException | RuntimeException | Error e) {
            lock.close();
            throw e;
        }
    }

    /** The runs of a journal, oldest first. */
    public static List<Path> runs(Path root) throws IOException {
        return numbered(root, RUN);
    }

    /** The segments of a run, oldest first. */
    public static List<Path> segments(Path run) throws IOException {
        return numbered(run, SEGMENT);
    }

    /** The number in the name of a run or a segment. */
    public static int number(Path path) {
        String name = String.valueOf(path.getFileName());
        return Integer.parseInt(name.substring(name.lastIndexOf('-') + 1));
    }

    int run() {
        return run;
    }

    long freeBytes() {
        return root.toFile().getUsableSpace();
    }

    /**
     * Locks the directory again if the lock's file has been deleted, since another agent could then make its own.
     *
     * @throws IllegalStateException if one has
     */
    void holdLock() throws IOException {
        if (!lock.isInPlace()) {
            Durable.createDirectories(root);
            lock.renew();
            wasUnlocked = true;
        }
    }

    /**
     * Settles the run's number, and returns where its next segment belongs.
     *
     * @param spareHeader gives the header's frame for a run's number
     */
    Path nextSegment(IntFunction<byte[]> spareHeader) throws IOException {
        holdLock();
        if (wasUnlocked) {
            int newest = newestRun();
            if (newest > run || (newest == run && !hasHeader(spareHeader.apply(run)))) {
                run = newest + 1;
                segments = 0;
            }
            wasUnlocked = false;
        }
        return runDirectory().resolve(String.format(Locale.ROOT, "segment-%06d", segments + 1));
    }

    /** Makes the directory of the next segment, empty, and the run's spare header if that is missing. */
    void prepare(Path segment, IntFunction<byte[]> spareHeader) throws IOException {
        Path header = Durable.createDirectories(runDirectory()).resolve(HEADER);
        if (Files.notExists(header)) {
            Durable.replace(header, spareHeader.apply(run));
        }
        empty(Durable.createDirectories(segment));
    }

    /** The next segment has been opened. Until then its number is used again, so that failures do not pile up directories. */
    void opened() {
        segments++;
    }

    /** Deletes segments until the journal has so many bytes, besides the one that is being written and its run's spare header. */
    void trim(long bytes, Path written, long mostSparedBytes) throws IOException {
        new Trimming(root, written).to(bytes, mostSparedBytes);
    }

    static void empty(Path directory) throws IOException {
        for (Path file : list(directory)) {
            Files.deleteIfExists(file);
        }
    }

    static List<Path> list(Path directory) throws IOException {
        try (Stream<Path> entries = Files.list(directory)) {
            return entries.toList();
        }
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }

    private Path runDirectory() {
        return root.resolve(String.format(Locale.ROOT, "run-%06d", run));
    }

    private int newestRun() throws IOException {
        return runs(root).stream().mapToInt(JournalDirectory::number).max().orElse(0);
    }

    private boolean hasHeader(byte[] frame) throws IOException {
        Path header = runDirectory().resolve(HEADER);
        return Files.exists(header) && Arrays.equals(Files.readAllBytes(header), frame);
    }

    private static List<Path> numbered(Path directory, Pattern name) throws IOException {
        return list(directory).stream()
                .filter(path -> name.matcher(String.valueOf(path.getFileName())).matches() && Files.isDirectory(path))
                .sorted(Comparator.comparingInt(JournalDirectory::number))
                .toList();
    }
}
