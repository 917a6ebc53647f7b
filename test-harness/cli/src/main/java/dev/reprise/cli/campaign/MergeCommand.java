package dev.reprise.cli.campaign;

import dev.reprise.cli.io.Console;
import dev.reprise.injection.internal.campaign.Progress;
import dev.reprise.injection.internal.model.Tally;
import dev.reprise.postmortem.internal.results.ProgressFile;
import dev.reprise.postmortem.internal.results.ResultsDirectory;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code reprise merge}. */
@Command(
        name = "merge",
        description = "Join a campaign's shards into exactly the unsharded result.",
        footer = "%nExample:%n  reprise merge shards/* --out results")
public final class MergeCommand implements Callable<Integer> {
    @Mixin
    private Console console = new Console();

    @Parameters(arity = "1..*", paramLabel = "DIR", description = "The --out directory of each shard.")
    private List<Path> directories = new ArrayList<>();

    @Option(names = "--out", paramLabel = "DIR", description = "A directory for the results.")
    private @Nullable Path out;

    @Override
    public Integer call() throws IOException {
        Progress first = ProgressFile.read(directories.get(0));
        List<Tally> totals =
                Stream.generate(Tally::new).limit(first.cells().size()).toList();
        Map<Integer, Path> seen = new HashMap<>();
        for (Path directory : directories) {
            Progress shard = ProgressFile.read(directory);
            Path twin = seen.put(shard.shard(), directory);
            Optional<String> difference = shard.difference(first);
            if (difference.isPresent()) {
                throw new IllegalArgumentException(directory + " is of another campaign than " + directories.get(0)
                        + ": it has " + difference.get());
            } else if (twin != null) {
                throw new IllegalArgumentException(twin + " and " + directory + " are both shard " + shard.shard());
            } else if (shard.remaining() != 0) {
                throw new IllegalArgumentException(
                        directory + " is not finished; run its inject command again, and it resumes");
            }
            IntStream.range(0, totals.size())
                    .forEach(cell -> totals.get(cell).add(shard.tallies().get(cell)));
        }
        List<Integer> missing = IntStream.range(0, first.shards())
                .filter(shard -> !seen.containsKey(shard))
                .limit(20)
                .boxed()
                .toList();
        if (!missing.isEmpty()) {
            throw new IllegalArgumentException("of the " + first.shards() + " shards, these are missing: " + missing);
        }
        Progress whole = first.with(0, 1, totals);
        if (out != null) {
            ResultsDirectory.claim(out, whole);
            ProgressFile.write(whole, out);
        }
        ResultsText.publish(whole.results(), console, out);
        return 0;
    }
}
