package dev.reprise.cli.campaign;

import dev.reprise.cli.io.Console;
import dev.reprise.injection.internal.model.Tally;
import java.util.List;
import java.util.Optional;

/**
 * How far one shard of a campaign has come.
 *
 * @param classPath only to say how to run a trial again; what is on it counts in the provenance
 * @param tallies for each cell, the sum of the shard's first trials
 */
record Progress(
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

    long done() {
        return tallies.stream().mapToLong(Tally::trials).sum();
    }

    long remaining() {
        return share() * cells.size() - done();
    }

    Progress with(int otherShard, int otherShards, List<Tally> otherTallies) {
        return new Progress(cells, provenance, classPath, trials, seed, otherShard, otherShards, otherTallies);
    }

    /** What this has that keeps it from being a shard of the other's campaign, in words. */
    Optional<String> difference(Progress other) {
        if (!cells.equals(other.cells)) {
            return Optional.of("other settings");
        } else if (trials != other.trials) {
            return Optional.of(Console.count(trials, "trial") + ", not " + Console.format("%,d", other.trials));
        } else if (seed != other.seed) {
            return Optional.of("the seed " + seed + ", not " + other.seed);
        } else if (shards != other.shards) {
            return Optional.of(Console.count(shards, "shard") + ", not " + other.shards);
        }
        return provenance.difference(other.provenance);
    }

    Results results() {
        return new Results(cells, tallies, classPath, seed, shard, shards);
    }
}
