package dev.reprise.internal.journal;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One pass that makes room in a journal. The oldest quiet segments go first, then the oldest that lie around incidents, and the newest
 * last, since the next incident may need it. The segment of the newest incident never goes.
 */
final class Trimming {
    private final Path writtenRun;
    /** Oldest first, without the one that is being written. */
    private final List<Path> segments = new ArrayList<>();

    private long total;

    /** @param written the segment that is being written, or is about to be. Neither it nor its run's spare header is counted */
    Trimming(Path root, Path written) throws IOException {
        writtenRun = runOf(written);
        for (Path run : JournalDirectory.runs(root)) {
            List<Path> ofRun = JournalDirectory.segments(run);
            for (Path segment : ofRun) {
                if (!segment.equals(written)) {
                    segments.add(segment);
                    total += bytesIn(segment);
                }
            }
            total += headerBytes(run);
            deleteIfSpent(run);
        }
    }

    /**
     * @param mostSparedBytes the most that the newest incident counts for. Only a run with a higher limit can have left more, and that
     *     must not stop all later ones from writing
     */
    void to(long bytes, long mostSparedBytes) throws IOException {
        Path spared = newestIncident();
        if (spared != null) {
            total -= Math.max(0, bytesIn(spared) + headerBytes(runOf(spared)) - mostSparedBytes);
        }
        segments.subList(0, Math.max(0, segments.size() - 1))
                .sort(Comparator.comparing(segment -> Files.exists(segment.resolve(JournalDirectory.KEEP))));
        for (Path segment : segments) {
            if (total > bytes && !segment.equals(spared)) {
                total -= bytesIn(segment);
                JournalDirectory.empty(segment);
                Files.deleteIfExists(segment);
                deleteIfSpent(runOf(segment));
            }
        }
    }

    private @Nullable Path newestIncident() {
        return segments.stream()
                .filter(segment -> Files.exists(segment.resolve(JournalDirectory.INCIDENT)))
                .reduce((older, newer) -> newer)
                .orElse(null);
    }

    /** Deletes an earlier run of which only the spare header is left. */
    private void deleteIfSpent(Path run) throws IOException {
        if (!run.equals(writtenRun) && JournalDirectory.list(run).stream().allMatch(Trimming::isHeader)) {
            total -= headerBytes(run);
            JournalDirectory.empty(run);
            Files.deleteIfExists(run);
        }
    }

    private long headerBytes(Path run) {
        return run.equals(writtenRun)
                ? 0
                : run.resolve(JournalDirectory.HEADER).toFile().length();
    }

    /** Or the draft of one, which a crash has left. */
    private static boolean isHeader(Path file) {
        return file.endsWith(JournalDirectory.HEADER) || file.endsWith(JournalDirectory.HEADER + ".new");
    }

    private static long bytesIn(Path segment) throws IOException {
        return JournalDirectory.list(segment).stream()
                .mapToLong(file -> file.toFile().length())
                .sum();
    }

    private static Path runOf(Path segment) {
        return requireNonNull(segment.getParent());
    }
}
