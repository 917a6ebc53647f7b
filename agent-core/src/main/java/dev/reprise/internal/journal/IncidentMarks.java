package dev.reprise.internal.journal;

import dev.reprise.internal.base.disk.Durable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Marks the segments in and around which incidents lie, for {@link Trimming}. Times are on the agent's clock. One thread. */
final class IncidentMarks {
    /** A segment this close to an incident is kept with it. */
    private static final long AROUND_NANOS = 5_000_000_000L;

    private record Closed(Path segment, long atNanos) {}

    /** The earlier segments that the next incident may be close to. */
    private final Deque<Closed> recent = new ArrayDeque<>();

    private @Nullable Path present;
    private boolean marked;
    private boolean pending;
    private long firstPendingAt;
    private long incidentAt = -AROUND_NANOS;

    /** Takes note of a record in the present segment, and tells whether it is an incident. It allocates nothing. */
    boolean note(@Nullable RecordType type, long[] words) {
        if (type == RecordType.CORE || type == RecordType.DOUBT) {
            incidentAt = words[1];
        } else if (type == RecordType.INCIDENT || type == RecordType.RETIRED || type == RecordType.NOTICE) {
            incidentAt = words[2];
        } else {
            return false;
        }
        firstPendingAt = pending ? firstPendingAt : incidentAt;
        pending = true;
        return true;
    }

    /** Puts the marks for what has been noted on the disk. If it fails, the next call tries again. */
    void write() throws IOException {
        if (pending && !marked && present != null) {
            mark(present, JournalDirectory.KEEP);
            mark(present, JournalDirectory.INCIDENT);
            for (Closed closed : recent) {
                if (firstPendingAt - closed.atNanos() < AROUND_NANOS) {
                    mark(closed.segment(), JournalDirectory.KEEP);
                }
            }
            recent.clear();
            marked = true;
        }
        pending = false;
    }

    /** A new segment takes the place of the present one, whose marks have been written. */
    void begin(Path segment, long nowNanos) throws IOException {
        recent.removeIf(closed -> nowNanos - closed.atNanos() >= AROUND_NANOS);
        if (present != null && !marked) {
            recent.add(new Closed(present, nowNanos));
        }
        present = segment;
        marked = false;
        if (nowNanos - incidentAt < AROUND_NANOS) {
            mark(segment, JournalDirectory.KEEP);
        }
    }

    private static void mark(Path segment, String name) throws IOException {
        if (Files.isDirectory(segment)) {
            Durable.mark(segment.resolve(name));
        }
    }
}
