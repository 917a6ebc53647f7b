package dev.reprise.cli.campaign;

import dev.reprise.cli.io.Console;
import dev.reprise.injection.internal.campaign.Results;
import dev.reprise.postmortem.internal.results.ResultsData;
import dev.reprise.postmortem.internal.results.ResultsDirectory;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** How {@code inject} and {@code merge} end. */
final class ResultsText {
    private ResultsText() {}

    /** Prints the results, and writes them to the directory if there is one. */
    static void publish(Results results, Console console, @Nullable Path out) throws IOException {
        console.line(results.shared() + "\n");
        console.table(results.table());
        results.rerun().ifPresent(line -> console.line("\n" + line));
        if (out != null) {
            ResultsDirectory.write(results, out);
            console.line("\nResults: " + out.resolve(ResultsDirectory.PAGE) + ", " + ResultsDirectory.CSV + ", "
                    + ResultsDirectory.JSON);
        }
        console.result(ResultsData.json(results));
    }
}
