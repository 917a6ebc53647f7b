package dev.reprise.internal.journal;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The layout of a journal, and its limit on size.
 *
 * <pre>
 * lock                              held by the one agent that is writing
 * run-000001/header                 a spare copy of the header that begins each segment
 * run-000001/segment-000001/*.cq4   the records
 * run-000001/segment-000001/keep    present if an incident lies in the segment or just beside it</pre>
 */
public final class JournalDirectory implements AutoCloseable {
    /** The name of a run's spare header. */
    public static final String HEADER = "header";

    private static final Pattern RUN = Pattern.compile("run-(\\d{1,9})");
    private static final Pattern SEGMENT = Pattern.compile("segment-(\\d{1,9})");
    private static final String KEEP = "keep";

    /** Closing any channel on a file drops the process's lock on it, so a second agent here must not open one. */
    private static final Set<Path> LOCKED_HERE = ConcurrentHashMap.newKeySet();

    private final Path root;
    private final FileChannel lock;
    private final int run;
    private int segments;

    private JournalDirectory(Path root, FileChannel lock) throws IOException {
        this.root = root;
        this.lock = lock;
        run = runs(root).stream().mapToInt(JournalDirectory::number).max().orElse(0) + 1;
    }

    /**
     * Takes a directory for a new run.
     *
     * @throws IllegalStateException if another agent is writing it
     */
    static JournalDirectory claim(Path directory) throws IOException {
        Path root = Files.createDirectories(directory).toRealPath();
        if (!LOCKED_HERE.add(root)) {
            throw inUse(directory);
        }
        FileChannel lock = null;
        try {
            lock = FileChannel.open(root.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (lock.tryLock() == null) {
                throw inUse(directory);
            }
            return new JournalDirectory(root, lock);
        } catch (IOException | RuntimeException e) {
            LOCKED_HERE.remove(root);
            if (lock != null) {
                lock.close();
            }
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

    Path newSegment() throws IOException {
        Path path = root.resolve(String.format(Locale.ROOT, "run-%06d/segment-%06d", run, segments + 1));
        Files.createDirectories(path);
        segments++;
        return path;
    }

    static void keep(Path segment) throws IOException {
        if (Files.isDirectory(segment)) {
            Files.write(segment.resolve(KEEP), new byte[0]);
        }
    }

    /**
     * Deletes segments until the rest fit: the oldest quiet ones first, then the oldest with incidents. The newest goes
     * last of all, since the next incident may need it.
     */
    void trim(long bytes) throws IOException {
        Map<Path, Long> sizes = new LinkedHashMap<>();
        for (Path eachRun : runs(root)) {
            for (Path segment : segments(eachRun)) {
                long spareHeader = eachRun.resolve(HEADER).toFile().length();
                sizes.put(
                        segment,
                        spareHeader
                                + list(segment).stream()
                                        .mapToLong(file -> file.toFile().length())
                                        .sum());
            }
        }
        long total = sizes.values().stream().mapToLong(Long::longValue).sum();
        List<Path> order = new ArrayList<>(sizes.keySet());
        order.subList(0, Math.max(0, order.size() - 1))
                .sort(Comparator.comparing(segment -> Files.exists(segment.resolve(KEEP))));
        for (int i = 0; i < order.size() && total > bytes; i++) {
            delete(order.get(i));
            total -= sizes.getOrDefault(order.get(i), 0L);
        }
    }

    /** Deletes a segment, and its run with it if that was the last. */
    private void delete(Path segment) throws IOException {
        for (Path file : list(segment)) {
            Files.delete(file);
        }
        Files.delete(segment);
        Path itsRun = requireNonNull(segment.getParent());
        if (number(itsRun) != run && list(itsRun).equals(List.of(itsRun.resolve(HEADER)))) {
            Files.delete(itsRun.resolve(HEADER));
            Files.delete(itsRun);
        }
    }

    @Override
    public void close() throws IOException {
        try {
            lock.close();
        } finally {
            LOCKED_HERE.remove(root);
        }
    }

    private static List<Path> numbered(Path directory, Pattern name) throws IOException {
        return list(directory).stream()
                .filter(path -> name.matcher(String.valueOf(path.getFileName())).matches() && Files.isDirectory(path))
                .sorted(Comparator.comparingInt(JournalDirectory::number))
                .toList();
    }

    private static List<Path> list(Path directory) throws IOException {
        try (Stream<Path> entries = Files.list(directory)) {
            return entries.toList();
        }
    }

    private static IllegalStateException inUse(Path directory) {
        return new IllegalStateException("another agent is writing the journal in " + directory
                + "; close it, or give this one another directory");
    }
}
