package dev.reprise.postmortem.internal.report;

import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.internal.replay.ReplayFindings;
import dev.reprise.postmortem.internal.format.DifferenceTable;
import dev.reprise.postmortem.internal.page.Page;

/** What a report says of a replay that was made beside it. */
final class ReplaySection {
    private static final int MOST_OUTPUTS = 40;

    private ReplaySection() {}

    static String conclusion(ReplayFindings found) {
        return "Today's code gives other outputs in " + Numbers.format("%,d of ", found.outputDivergences)
                + Numbers.count(found.jobs, "replayed job")
                + (found.skippedJobs > 0
                        ? Numbers.format("; %,d more could not be replayed.", found.skippedJobs)
                        : ".");
    }

    static void draw(Page page, ReplayFindings found) {
        if (found.divergences() > 0 || !found.notes.isEmpty()) {
            page.heading("Today's code");
            found.differences()
                    .forEach((run, differences) -> page.note(
                                    "How far its outputs are from those of run " + run + ". Its plots show both.")
                            .table(DifferenceTable.of(differences, MOST_OUTPUTS)));
            found.notes.stream().limit(MOST_OUTPUTS).forEach(page::note);
        }
    }
}
