package dev.reprise.postmortem.internal.results;

import dev.reprise.injection.internal.campaign.Progress;
import dev.reprise.injection.internal.campaign.Results;
import dev.reprise.postmortem.internal.format.OutputFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** What {@code --out} names. It belongs to the one campaign and shard whose progress it holds. */
public final class ResultsDirectory {
    public static final String JSON = "results.json";
    public static final String CSV = "results.csv";
    public static final String PAGE = "report.html";

    private static final List<String> FILES = List.of(ProgressFile.NAME, JSON, CSV, PAGE);

    private ResultsDirectory() {}

    /** Refuses a directory in which this campaign would overwrite anything else, and returns its progress there, if any. */
    public static Optional<Progress> claim(Path directory, Progress wanted) throws IOException {
        if (Files.notExists(Files.createDirectories(directory).resolve(ProgressFile.NAME))) {
            for (String name : FILES) {
                if (Files.exists(directory.resolve(name))) {
                    throw new IllegalArgumentException(
                            directory.resolve(name) + " is not of this campaign; give another --out, or delete it");
                }
            }
            return Optional.empty();
        }
        Progress saved = ProgressFile.read(directory);
        Optional<String> difference = saved.difference(wanted)
                .or(() ->
                        saved.shard() == wanted.shard() ? Optional.empty() : Optional.of("the shard " + saved.shard()));
        if (difference.isPresent()) {
            throw new IllegalArgumentException(directory + " holds another campaign, with " + difference.get()
                    + "; give another --out, or delete it");
        }
        return Optional.of(saved);
    }

    public static void write(Results results, Path directory) throws IOException {
        OutputFile.write(directory.resolve(JSON), ResultsData.json(results).toPrettyString() + '\n');
        OutputFile.write(directory.resolve(CSV), ResultsData.csv(results));
        ResultsPage.of(results).write(directory.resolve(PAGE));
    }

    /** Whether a file has the name of one that a campaign writes, or of its draft. */
    static boolean isResult(Path file) {
        return FILES.contains(String.valueOf(file.getFileName()).replaceFirst("\\.\\d+\\.part$", ""));
    }
}
