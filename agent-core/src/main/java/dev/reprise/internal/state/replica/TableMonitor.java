package dev.reprise.internal.state.replica;

import dev.reprise.internal.state.graph.Graph;
import dev.reprise.internal.state.graph.Scrubber;
import dev.reprise.internal.state.graph.Table;
import dev.reprise.internal.state.graph.Tables;
import dev.reprise.internal.state.image.Constant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Watches the tables that jobs do not compare, since they are {@linkplain Table#isTrusted trusted}. A table that has changed in one replica alone has had a bit flipped, and is repaired. One that
 * has changed in both was written though the user had said otherwise, and becomes state. If that is found only when a job must be undone, nobody knows
 * what the table held before the job, and the state is lost.
 *
 * <p>Each method is given the set of the replicas that are here, which have all been through the same jobs.
 */
public final class TableMonitor {

    private final Graph[] graphs;
    private final Scrubber[] scrubbers;

    /** The tables that have become state, for the replicas that were elsewhere at the time. */
    private final List<Table> thawed = new ArrayList<>();
    /** The replicas whose tables are to be as new, whatever they hold, one bit each. */
    private int renew;

    private boolean lost;

    // What has been found and not yet told, and in which table.
    private @Nullable Notice found;
    private String name = "";

    TableMonitor(List<Graph> replicas) {
        graphs = replicas.toArray(new Graph[0]);
        scrubbers = new Scrubber[graphs.length];
        for (int index = 0; index < graphs.length; index++) {
            replace(index, graphs[index]);
        }
    }

    /** Whether there is anything to scrub. */
    boolean any(int here) {
        return graphs[ReplicaSlots.first(here)].tables().size() > 0;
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

    public boolean isLost() {
        return lost;
    }

    void lose() {
        lost = true;
    }

    void reset() {
        lost = false;
        renew = (1 << graphs.length) - 1;
        thawed.clear();
    }

    void replace(int index, Graph graph) {
        graphs[index] = graph;
        scrubbers[index] = new Scrubber(graph.tables());
    }

    /** Readies a replica that has missed jobs. If the law wrote a table in those, this one's copy must not pass for the sound one. */
    void admit(int index, int here, List<Constant> verified) {
        for (int rest = here; rest != 0; rest &= rest - 1) {
            mend(ReplicaSlots.first(rest), here, verified);
        }
        for (int i = 0; i < thawed.size(); i++) {
            thaw(index, thawed.get(i));
        }
    }

    /** Checks a little more. Returns whether a table has been thawed, so that the replicas must be captured again. */
    boolean scrub(int here) {

        for (int rest = here; rest != 0; rest &= rest - 1) {
            Table table = scrubbers[ReplicaSlots.first(rest)].advance();
            if (table != null && thawUnlessFlipped(ReplicaSlots.first(rest), here, table)) {
                return true;
            }
        }
        return false;
    }

    private boolean thawUnlessFlipped(int index, int here, Table table) {
        if (repairsFlip(index, here, table)) {
            return false;
        }
        for (int each = here; each != 0; each &= each - 1) {
            thaw(ReplicaSlots.first(each), table);
        }
        thawed.add(table);
        tell(Notice.TABLE_CHANGED, table);
        return true;
    }

    /** Checks the whole of a replica's tables before it is put back to a state with these constants. False if the state is lost. */
    boolean mend(int index, int here, List<Constant> referred) {
        Tables tables = graphs[index].tables();
        boolean asNew = (renew & 1 << index) != 0;
        for (int i = 0; i < tables.size() && !lost; i++) {
            Table table = tables.get(i);
            boolean used = asNew
                    || table.isIn(referred)
                    || table.isIn(graphs[index].image().constants());
            if (used
                    && !table.isThawed()
                    && !table.isIntact()
                    && !((asNew || !table.isTrusted()) ? tables.repair(table) : repairsFlip(index, here, table))) {
                lost = true;
                tell(Notice.TABLE_CHANGED, table);
            }
        }
        renew &= lost ? ~0 : ~(1 << index);
        return !lost;
    }

    /** The same for all, when one replica's result is to be given to the others. No vote has covered what it wrote in a table. */
    boolean mendAfter(int winner, int here, List<Constant> result) {
        Tables tables = graphs[winner].tables();
        for (int i = 0; i < tables.size() && !lost; i++) {
            Table table = tables.get(i);
            if (table.isTrusted() && table.isIn(result) && !table.isThawed() && !table.isIntact()) {
                lost = true;
                tell(Notice.TABLE_CHANGED, table);
            }
        }
        for (int rest = here & ~(1 << winner); rest != 0; rest &= rest - 1) {
            mend(ReplicaSlots.first(rest), here, result);
        }
        return !lost;
    }

    private void thaw(int index, Table table) {
        Table own = graphs[index].tables().like(table);
        if (own != null && !own.isThawed()) {
            graphs[index].tables().thaw(own);
        }
    }

    private boolean repairsFlip(int index, int here, Table table) {
        int others = here & ~(1 << index);
        if (others == 0) {
            return false;
        }
        int next = ReplicaSlots.first(others);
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
