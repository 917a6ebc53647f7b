package dev.reprise.internal.state.replica;

import dev.reprise.internal.state.graph.Graph;
import dev.reprise.internal.state.graph.Layout;
import dev.reprise.internal.state.graph.Snapshot;
import dev.reprise.internal.state.image.Paths;
import dev.reprise.internal.state.image.Records;
import org.jspecify.annotations.Nullable;

/**
 * Notices that a callback has written a field that is no input. The replicas never see such a write, so it is a mistake. It looks after
 * the first few jobs and then now and then, since what was written stays. It tells of one field only.
 */
public final class StateWatch {
    private static final int LEAST_JOBS = 256;

    private final Graph graph;
    private final Snapshot first;
    private final Records records;
    private final Paths paths;
    /** The jobs between two looks. For a large state they are as many as it has objects, so that a job pays for one. */
    private final int every;

    private long calls;
    private boolean watching;

    public StateWatch(Layout layout, Object port) {
        graph = layout.restOf(port);
        watching = graph.capture();
        first = graph.snapshot();
        first.image.applySeal();
        every = Math.max(LEAST_JOBS, first.count());
        records = new Records(first.count());
        paths = new Paths(records);
    }

    /** Called after each {@code sense}. Returns the path of what has been written, once; else null. */
    public @Nullable CharSequence look() {
        calls++;
        return watching && (calls % every == 0 || (calls < every && (calls & calls - 1) == 0)) ? compare() : null;
    }

    private @Nullable CharSequence compare() {
        try {
            // A difference may lie in the agent's own words.
            graph.capture();
            first.mend();
            watching = first.image.isSound();
        } catch (Throwable e) {
            watching = false;
        }
        int word = watching ? first.image.difference(graph.image()) : -1;
        if (word < 0) {
            return null;
        }
        watching = false;
        records.read(first.image);
        word = Math.min(word, first.image.length - 1);
        // An object that has been replaced is named, and not the first of its fields that differs.
        int replaced = 0;
        for (int record = records.holding(word); record > 0; record = records.parent(record)) {
            boolean same = record < graph.current().count() && graph.current().handle(record) == first.handle(record);
            replaced = same ? replaced : record;
        }
        return replaced > 0 ? paths.ofRecord(replaced) : paths.ofWord(word);
    }
}
