package dev.reprise.cli.campaign;

import dev.reprise.cli.io.Console;
import dev.reprise.injection.internal.campaign.Lab;
import dev.reprise.injection.internal.model.Recording;
import dev.reprise.injection.internal.model.Setup;
import dev.reprise.injection.internal.model.Tally;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.stream.Stream;

/** Runs one shard of a campaign to its end, from wherever it was interrupted. */
final class CampaignRun {
    private static final int BATCH = 500;
    private static final long SAVE_INTERVAL_NANOS = 1_000_000_000;
    private static final List<Key> DECIDE_REFUSAL =
            List.of(Key.WORKLOAD, Key.PERIOD, Key.PROTECTION, Key.STATE_LIMIT, Key.CONSTANT, Key.SCRATCH, Key.INPUTS);

    private final CampaignSpec spec;
    private final Lab lab;
    private final List<? extends Setup<?>> setups;
    private long savedAt;

    CampaignRun(CampaignSpec spec, Lab lab) {
        this.spec = spec;
        this.lab = lab;
        Map<List<String>, Recording> recordings = new HashMap<>();
        setups = spec.cells().stream()
                .map(cell -> cell.setup(spec.loader(), spec.seed(), recordings))
                .toList();
    }

    Progress finish(Console console) throws IOException {
        checkCells();
        Progress progress = resume(console);
        savedAt = System.nanoTime();
        return console.progress("trials", progress.remaining(), advance -> run(progress, advance));
    }

    /** A cell that cannot run is refused now, and not when its turn comes hours later. */
    private void checkCells() {
        Set<List<String>> checked = new HashSet<>();
        for (int i = 0; i < setups.size(); i++) {
            Cell cell = spec.cells().get(i);
            Setup<?> setup = setups.get(i);
            if (checked.add(DECIDE_REFUSAL.stream().map(cell::get).toList())) {
                spec.within(cell, () -> lab.check(setup));
            }
        }
    }

    private Progress resume(Console console) throws IOException {
        List<Path> journals = spec.cells().stream()
                .map(cell -> cell.get(Key.INPUTS))
                .filter(path -> !path.isEmpty())
                .distinct()
                .map(Path::of)
                .toList();
        Progress fresh = new Progress(
                spec.cells(),
                Provenance.of(spec.classPath(), setups, journals),
                spec.classPath(),
                spec.trials(),
                spec.seed(),
                spec.shard(),
                spec.shards(),
                Stream.generate(Tally::new).limit(setups.size()).toList());
        Path out = spec.out();
        Optional<Progress> saved = out == null ? Optional.empty() : ResultsDirectory.claim(out, fresh);
        saved.ifPresent(earlier -> console.line("Resuming after " + Console.count(earlier.done(), "trial") + '.'));
        return saved.map(earlier -> fresh.with(fresh.shard(), fresh.shards(), earlier.tallies()))
                .orElse(fresh);
    }

    private Progress run(Progress progress, LongConsumer advance) {
        for (int i = 0; i < setups.size(); i++) {
            int cell = i;
            spec.within(spec.cells().get(cell), () -> runCell(cell, progress, advance));
        }
        save(progress);
        return progress;
    }

    private void runCell(int cell, Progress progress, LongConsumer advance) {
        Tally tally = progress.tallies().get(cell);
        while (tally.trials() < progress.share()) {
            long count = Math.min(BATCH, progress.share() - tally.trials());
            long first = progress.shard() + tally.trials() * progress.shards();
            tally.add(lab.run(setups.get(cell), first, progress.shards(), count));
            advance.accept(count);
            if (System.nanoTime() - savedAt >= SAVE_INTERVAL_NANOS) {
                save(progress);
            }
        }
    }

    private void save(Progress progress) {
        Path out = spec.out();
        try {
            if (out != null) {
                ProgressFile.write(progress, out);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        savedAt = System.nanoTime();
    }
}
