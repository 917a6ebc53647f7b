package dev.reprise.internal.state.replica;

import dev.reprise.internal.state.graph.Graph;
import dev.reprise.internal.state.graph.Snapshot;
import dev.reprise.internal.state.image.Image;

/** The ways to give a replica another state. The law's own comparators, load and save run in each, so each is false if it throws. */
final class StateRestore {
    private StateRestore() {}

    static boolean follow(Graph graph, Snapshot own, Graph winner, Snapshot winnerBefore) {
        try {
            graph.loading().follow(winner, winnerBefore, own);
            return true;
        } catch (Throwable e) {
            return false;
        }
    }

    static boolean restore(Graph graph, Snapshot snapshot, boolean afresh) {
        try {
            graph.loading().restore(snapshot, afresh);
            return true;
        } catch (Throwable e) {
            return false;
        }
    }

    static boolean load(Graph graph, Image image, Snapshot own) {
        try {
            graph.loading().load(image, own);
            return true;
        } catch (Throwable e) {
            return false;
        }
    }

    /** Reads the graph back. */
    static boolean holds(Graph graph, Image image) {
        try {
            return graph.loading().holds(image);
        } catch (Throwable e) {
            return false;
        }
    }
}
