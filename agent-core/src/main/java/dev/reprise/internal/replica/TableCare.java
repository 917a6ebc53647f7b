package dev.reprise.internal.replica;

import dev.reprise.internal.image.Image;
import dev.reprise.internal.state.Graph;
import dev.reprise.internal.state.Scrubber;
import dev.reprise.internal.state.Table;
import dev.reprise.internal.state.Tables;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Watches the tables that jobs do not read. A table that has changed in one replica alone has had a bit flipped, and is repaired. One that
 * has changed in both was written by the law after all, and becomes state. If that is found only when a job must be undone, nobody knows
 * what the table held before the job, and the state is lost.
 */
public final class TableCare {

    private final Graph[] graphs;
    private final Scrubber[] scrubbers;
    private final Set<Table> watched;
    private final Scrubber shared;
    private final Tables first;
    private final boolean anyShared;
    /** The replicas whose tables are to be as new, whatever they hold, one bit each. */
    private int renew;

    private boolean lost;

    // What has been found and not yet told, and in which table.
    private @Nullable Notice found;
    private String name = "";

    TableCare(Mapping mapping, List<Graph> replicas) {
        graphs = replicas.toArray(new Graph[0]);
        scrubbers = Stream.of(graphs)
                .map(graph -> new Scrubber(graph.tables(), table -> true))
                .toArray(Scrubber[]::new);
        watched = new HashSet<>(mapping.watched());
        first = graphs[0].tables();
        anyShared = !watched.isEmpty();
        shared = new Scrubber(mapping.layout().catalog.shared, watched::contains);
    }

    /** Whether there is anything to scrub. */
    public boolean any() {
        return first.size() > 0 || anyShared;
    }

    /** What has been found since the last call, if anything. */
    public @Nullable Notice takeFound() {
        Notice notice = found;
        if (notice != null) {
            found = null;
        }
        return notice;
    }

    /** The name of the table that it was found in. */
    public String foundIn() {
        return name;
    }

    boolean isLost() {
        return lost;
    }

    void lose() {
        lost = true;
    }

    void reset() {
        lost = false;
        renew = (1 << graphs.length) - 1;
    }

    /** Checks a little more. Returns whether a table has been thawed, so that the replicas must be captured again. */
    boolean scrub() {
        Table constant = watched.isEmpty() ? null : shared.advance();
        if (constant != null) {
            watched.remove(constant);
            tell(Notice.SHARED_CHANGED, constant);
        }
        for (int index = 0; index < graphs.length; index++) {
            Table table = scrubbers[index].advance();
            if (table != null && !repairsFlip(index, table)) {
                for (Graph graph : graphs) {
                    Optional.ofNullable(graph.tables().like(table)).ifPresent(graph.tables()::thaw);
                }
                tell(Notice.TABLE_CHANGED, table);
                return true;
            }
        }
        return false;
    }

    /** Checks the whole of a replica's tables before it is put back to an image. False if the state is lost. */
    boolean mend(int index, Image image) {
        Tables tables = graphs[index].tables();
        boolean asNew = (renew & 1 << index) != 0;
        for (int i = 0; i < tables.size() && !lost; i++) {
            Table table = tables.get(i);
            boolean used = asNew || table.isIn(image) || table.isIn(graphs[index].image());
            if (used
                    && !table.isThawed()
                    && !table.isIntact()
                    && !(asNew ? tables.repair(table) : repairsFlip(index, table))) {
                lost = true;
                tell(Notice.TABLE_CHANGED, table);
            }
        }
        renew &= lost ? ~0 : ~(1 << index);
        return !lost;
    }

    /** The same for all, when one replica's result is to be given to the others. No vote has covered what it wrote in a table. */
    boolean mendAfter(int winner, Image result) {
        Tables tables = graphs[winner].tables();
        for (int i = 0; i < tables.size() && !lost; i++) {
            Table table = tables.get(i);
            if (table.isIn(result) && !table.isThawed() && !table.isIntact()) {
                lost = true;
                tell(Notice.TABLE_CHANGED, table);
            }
        }
        for (int index = 0; index < graphs.length; index++) {
            if (index != winner) {
                mend(index, result);
            }
        }
        return !lost;
    }

    private boolean repairsFlip(int index, Table table) {
        int next = (index + 1) % graphs.length;
        if (next == index) {
            return false;
        }
        Table other = graphs[next].tables().like(table);
        boolean repaired = (other == null || (renew & 1 << next) != 0 || other.isIntact())
                && graphs[index].tables().repair(table);
        if (repaired) {
            tell(Notice.TABLE_REPAIRED, table);
        }
        return repaired;
    }

    private void tell(Notice notice, Table table) {
        found = notice;
        name = table.name();
    }
}
