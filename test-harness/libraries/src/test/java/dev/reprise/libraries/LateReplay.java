package dev.reprise.libraries;

import dev.reprise.replay.Replay;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * What a new process finds when it replays a journal that has lost its first half.
 *
 * @param remarks the first divergences and the notes, or what was thrown
 */
record LateReplay(long jobs, long skippedJobs, long divergences, long damagedRecords, String remarks) {
    private static final String FINDINGS = "replay.properties";

    /** Cuts each journal, and replays them all in one child JVM, which lacks the journal's flags. */
    static void runAll(Collection<Path> journals, Path log) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Djava.library.path=" + System.getProperty("java.library.path"),
                "-cp",
                System.getProperty("java.class.path"),
                LateReplay.class.getName()));
        for (Path journal : journals) {
            removeFirstHalf(journal);
            command.add(journal.toString());
        }
        Process child = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            if (!child.waitFor(10, TimeUnit.MINUTES) || child.exitValue() != 0) {
                throw new AssertionError("the replaying process did not end well: " + Files.readString(log));
            }
        } finally {
            child.destroyForcibly();
        }
    }

    /** What {@link #runAll} found in this journal. */
    static LateReplay of(Path journal) throws IOException {
        Properties found = new Properties();
        try (InputStream in = Files.newInputStream(journal.resolveSibling(FINDINGS))) {
            found.load(in);
        }
        return new LateReplay(
                Long.parseLong(found.getProperty("jobs", "0")),
                Long.parseLong(found.getProperty("skipped", "0")),
                Long.parseLong(found.getProperty("divergences", "0")),
                Long.parseLong(found.getProperty("damaged", "0")),
                found.getProperty("remarks"));
    }

    /** The child: it leaves its findings beside each journal. */
    public static void main(String[] journals) throws IOException {
        for (String name : journals) {
            Path journal = Path.of(name);
            Properties found = new Properties();
            try {
                Replay.Result result = Replay.of(journal).run();
                found.setProperty("jobs", Long.toString(result.jobs()));
                found.setProperty("skipped", Long.toString(result.skippedJobs()));
                found.setProperty("divergences", Long.toString(result.divergences()));
                found.setProperty("damaged", Long.toString(result.damagedRecords()));
                found.setProperty("remarks", result.first().stream().limit(2).toList() + " " + result.notes());
            } catch (RuntimeException | LinkageError | StackOverflowError e) {
                found.setProperty("remarks", e.toString());
            }
            try (OutputStream out = Files.newOutputStream(journal.resolveSibling(FINDINGS))) {
                found.store(out, null);
            }
        }
    }

    private static void removeFirstHalf(Path journal) throws IOException {
        List<Path> segments;
        try (Stream<Path> files = Files.list(journal.resolve("run-000001"))) {
            segments = files.filter(Files::isDirectory).sorted().toList();
        }
        for (Path segment : segments.subList(0, segments.size() / 2)) {
            try (Stream<Path> files = Files.walk(segment)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(file);
                }
            }
        }
    }
}
