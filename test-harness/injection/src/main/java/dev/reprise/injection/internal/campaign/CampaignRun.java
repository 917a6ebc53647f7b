package dev.reprise.injection.internal.campaign;

import dev.reprise.injection.internal.access.Recording;
import dev.reprise.injection.internal.model.Setup;
import dev.reprise.injection.internal.model.Tally;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.Stream;

/** Runs one shard of a campaign to its end, from wherever it was interrupted. */
public final class CampaignRun {
    private static final int BATCH = 500;
    private static final long SAVE_INTERVAL_NANOS = 1_000_000_000;
    private static final List<Key> DECIDE_REFUSAL = List.of(
            Key.WORKLOAD,
            Key.PERIOD,
            Key.PROTECTION,
            Key.STATE_LIMIT,
            Key.CONSTANT,
            Key.SCRATCH,
            Key.TUNABLE,
            Key.INPUTS);

    private final CampaignSpec spec;
    private final Lab lab;
    private final List<Setup> setups;
    private long savedAt;

    public CampaignRun(CampaignSpec spec, Lab lab) {
        this.spec = spec;
        this.lab = lab;
        Map<List<String>, Recording> recordings = new HashMap<>();
        setups = spec.cells().stream()
                .map(cell -> cell.setup(spec.loader(), spec.seed(), recordings))
                .toList();
    }

    /** A cell that cannot run is refused now, and not when its turn comes hours later. */
    public void checkCells() {
        Set<List<String>> checked = new HashSet<>();
        for (int i = 0; i < setups.size(); i++) {
            Cell cell = spec.cells().get(i);
            Setup setup = setups.get(i);
            // Any setting of a task may leave a system without a plan.
            if (checked.add(Stream.of(Key.values())
                    .filter(key -> DECIDE_REFUSAL.contains(key) || (cell.isSystem() && key.isOfTask()))
                    .map(cell::get)
                    .toList())) {
                spec.within(cell, () -> lab.check(setup));
            }
        }
    }

    /** Each cell's setup, in order. */
    public List<Setup> setups() {
        return setups;
    }

    /** The journals that give inputs to any cell. */
    public List<Path> journals() {
        return spec.cells().stream()
                .map(cell -> cell.get(Key.INPUTS))
                .filter(path -> !path.isEmpty())
                .distinct()
                .map(Path::of)
                .toList();
    }

    /** The progress of this shard before its first trial. */
    public Progress beginning(Provenance provenance) {
        return new Progress(
                spec.cells(),
                provenance,
                spec.classPath(),
                spec.trials(),
                spec.seed(),
                spec.shard(),
                spec.shards(),
                Stream.generate(Tally::new).limit(setups.size()).toList());
    }

    /**
     * Adds the remaining trials to the progress, and returns it.
     *
     * @param advance is told how many more trials are done
     * @param save is given the progress about once a second, and at the end
     */
    public Progress finish(Progress progress, LongConsumer advance, Consumer<Progress> save) {
        savedAt = System.nanoTime();
        for (int i = 0; i < setups.size(); i++) {
            int cell = i;
            spec.within(spec.cells().get(cell), () -> runCell(cell, progress, advance, save));
        }
        save.accept(progress);
        return progress;
    }

    private void runCell(int cell, Progress progress, LongConsumer advance, Consumer<Progress> save) {
        Tally tally = progress.tallies().get(cell);
        while (tally.trials() < progress.share()) {
            long count = Math.min(BATCH, progress.share() - tally.trials());
            long first = progress.shard() + tally.trials() * progress.shards();
            tally.add(lab.run(setups.get(cell), first, progress.shards(), count));
            advance.accept(count);
            if (System.nanoTime() - savedAt >= SAVE_INTERVAL_NANOS) {
                save.accept(progress);
                savedAt = System.nanoTime();
            }
        }
    }
}
