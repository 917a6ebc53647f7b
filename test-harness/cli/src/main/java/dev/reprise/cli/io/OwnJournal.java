package dev.reprise.cli.io;

import dev.reprise.internal.journal.JournalDirectory;
import dev.reprise.postmortem.internal.format.OutputFile;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.stream.Stream;

/**
 * A journal that a command writes, and that must not be an application's. A mark in it names the command and the last run
 * that the command began, so a run that anything else has added since shows too.
 */
public record OwnJournal(Path directory, String command) {
    /** Whether the command has written here before. */
    public boolean marked() {
        return Files.exists(mark());
    }

    /** Refuses a directory that holds anything but the command's own runs, or that is being written. */
    public void check() throws IOException {
        boolean empty;
        try (Stream<Path> entries = Files.list(Files.createDirectories(directory))) {
            empty = entries.findAny().isEmpty();
        }
        if (!empty && lastRun() > markedRun()) {
            throw new IllegalArgumentException(
                    directory + " holds files that " + command + " did not write; give another --out");
        } else if (locked()) {
            throw new IllegalArgumentException(directory + " is being written; wait, or give another --out");
        }
    }

    /** Marks the run that is about to begin as the command's, and returns its number. */
    public int claimRun() throws IOException {
        check();
        int run = lastRun() + 1;
        OutputFile.write(mark(), run + "\n");
        return run;
    }

    private Path mark() {
        return directory.resolve("written-by-" + command);
    }

    private int markedRun() throws IOException {
        String text = marked() ? Files.readString(mark()).strip() : "";
        return text.matches("\\d{1,9}") ? Integer.parseInt(text) : -1;
    }

    private int lastRun() throws IOException {
        return JournalDirectory.runs(directory).stream()
                .mapToInt(JournalDirectory::number)
                .max()
                .orElse(0);
    }

    private boolean locked() throws IOException {
        Path lock = directory.resolve("lock");
        if (Files.notExists(lock)) {
            return false;
        }
        try (FileChannel channel = FileChannel.open(lock, StandardOpenOption.WRITE)) {
            return channel.tryLock() == null;
        }
    }
}
