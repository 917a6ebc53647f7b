package dev.reprise.cli.campaign;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.cli.io.Console;
import dev.reprise.cli.io.OwnJournal;
import dev.reprise.injection.internal.campaign.CampaignSpec;
import dev.reprise.injection.internal.campaign.Cell;
import dev.reprise.injection.internal.campaign.Lab;
import dev.reprise.injection.internal.campaign.Results;
import dev.reprise.injection.internal.model.Setup;
import dev.reprise.injection.internal.model.Tally;
import dev.reprise.injection.internal.model.TrialResult;
import dev.reprise.internal.base.text.Names;
import dev.reprise.postmortem.internal.results.ResultsData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Objects;

/** Runs one trial alone, tells it in words, and keeps its journal. */
record SingleTrial(CampaignSpec spec, Lab lab) {
    void run(Console console) throws IOException {
        List<Cell> cells = spec.cells();
        Cell cell = cells.get(cells.size() - 1);
        if (cells.size() > 1) {
            throw new IllegalArgumentException("--trial needs one cell, but this campaign has " + cells.size()
                    + "; choose one with flags, such as " + cell.flagsAmong(cells));
        }
        Setup setup = cell.setup(spec.loader(), spec.seed(), new HashMap<>());
        spec.within(cell, () -> lab.check(setup));
        Path journal =
                Objects.requireNonNullElseGet(spec.out(), this::newDirectory).resolve("journal");
        int run = new OwnJournal(journal, "inject").claimRun();
        TrialResult result = lab.runOne(setup, spec.trial(), journal);
        Tally tally = new Tally();
        tally.add(result);
        result.story().forEach(console::line);
        console.line("\nTrial " + spec.trial() + ": " + Names.of(result.outcome()));
        console.line("Journal: " + journal + (run == 1 ? "" : " --run " + run));
        ObjectNode json = ResultsData.json(new Results(cells, List.of(tally), spec.classPath(), spec.seed(), 0, 1));
        json.put("trial", spec.trial()).put("journal", journal.toString()).put("run", run);
        result.story().stream().map(String::strip).forEach(json.putArray("story")::add);
        console.result(json);
    }

    /** The same number under other settings is another trial, so a directory is never used twice. */
    private Path newDirectory() {
        String name = "reprise-trial-" + spec.trial();
        Path directory = Path.of(name);
        for (int copy = 2; Files.exists(directory); copy++) {
            directory = Path.of(name + '.' + copy);
        }
        return directory;
    }
}
