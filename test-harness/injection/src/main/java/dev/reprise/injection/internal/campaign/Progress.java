package dev.reprise.injection.internal.campaign;

import dev.reprise.injection.internal.model.Tally;
import dev.reprise.injection.internal.text.Numbers;
import java.util.List;
import java.util.Optional;

/**
 * How far one shard of a campaign has come.
 *
 * @param classPath only to say how to run a trial again; what is on it counts in the provenance
 * @param tallies for each cell, the sum of the shard's first trials
 */
public record Progress(
        List<Cell> cells,
        Provenance provenance,
        String classPath,
        long trials,
        long seed,
        int shard,
        int shards,
        List<Tally> tallies) {
    /** How many trials of each cell fall to this shard. */
    long share() {
        return trials / shards + (shard < trials % shards ? 1 : 0);
    }

    public long done() {
        return tallies.stream().mapToLong(Tally::trials).sum();
    }

    public long remaining() {
        return share() * cells.size() - done();
    }

    public Progress with(int otherShard, int otherShards, List<Tally> otherTallies) {
        return new Progress(cells, provenance, classPath, trials, seed, otherShard, otherShards, otherTallies);
    }

    /** What this has that keeps it from being a shard of the other's campaign, in words. */
    public Optional<String> difference(Progress other) {
        if (!cells.equals(other.cells)) {
            return Optional.of("other settings");
        } else if (trials != other.trials) {
            return Optional.of(Numbers.count(trials, "trial") + ", not " + Numbers.format("%,d", other.trials));
        } else if (seed != other.seed) {
            return Optional.of("the seed " + seed + ", not " + other.seed);
        } else if (shards != other.shards) {
            return Optional.of(Numbers.count(shards, "shard") + ", not " + other.shards);
        }
        return provenance.difference(other.provenance);
    }

    public Results results() {
        return new Results(cells, tallies, classPath, seed, shard, shards);
    }
}
