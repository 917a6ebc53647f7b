package dev.reprise;

import dev.reprise.internal.journal.IncidentRecord;
import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.replay.reading.JournalReader;
import dev.reprise.internal.replay.reading.JournalVisitor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What can be read of a journal. */
final class Contents implements JournalVisitor {
    final BitSet jobs = new BitSet();
    final List<Long> incidentJobs = new ArrayList<>();
    final Map<Loss, Long> losses = new EnumMap<>(Loss.class);
    boolean closed;

    static Contents of(Path journal) {
        Contents contents = new Contents();
        JournalReader.read(journal, 0, contents);
        return contents;
    }

    static List<Path> files(Path directory, String name) throws IOException {
        try (Stream<Path> all = Files.walk(directory)) {
            return all.filter(path -> String.valueOf(path.getFileName()).matches(name))
                    .sorted()
                    .toList();
        }
    }

    static long bytesIn(Path directory) throws IOException {
        return files(directory, ".*").stream()
                .filter(Files::isRegularFile)
                .mapToLong(file -> file.toFile().length())
                .sum();
    }

    @Override
    public void job(int task, JobRecord job) {
        jobs.set((int) job.job);
    }

    @Override
    public void incident(IncidentRecord incident) {
        incidentJobs.add(incident.job());
    }

    @Override
    public void loss(Loss kind, long records) {
        losses.merge(kind, records, Long::sum);
    }

    @Override
    public void runEnds(boolean wasClosed) {
        closed = wasClosed;
    }
}
