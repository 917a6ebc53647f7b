package dev.reprise.internal.state.commissioning;

import dev.reprise.internal.state.graph.Sharing;
import java.util.ArrayList;
import java.util.List;

/** What the user should know of a law that has been accepted. */
final class Warnings {
    private Warnings() {}

    /** @param statics the static fields that the step changes */
    static List<String> of(Sharing sharing, List<String> statics) {
        List<String> warnings = new ArrayList<>();
        if (!statics.isEmpty()) {
            warnings.add(
                    "its step changes the static " + String.join(" and ", statics)
                            + ", which the replicas share and no undo puts back."
                            + " No result was seen to depend on what an earlier run left there. Unless that is so for every input, make it an instance field");
        }
        for (String path : sharing.changedWithin()) {
            warnings.add("something inside " + path
                    + " changes, which all instances share and no undo puts back. No result was seen to"
                    + " depend on it. Unless it is a cache, give each instance its own");
        }
        return warnings;
    }
}
