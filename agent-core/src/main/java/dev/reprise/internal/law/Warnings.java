package dev.reprise.internal.law;

import dev.reprise.internal.image.CommissioningException;
import dev.reprise.internal.state.Sharing;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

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

    /** What is only a warning for replicas that take turns is a race for those that run at the same time. */
    static void refuseForParallel(Sharing sharing, List<String> statics) {
        List<String> written = Stream.concat(
                        statics.stream().map(name -> "the static " + name),
                        sharing.changedWithin().stream().map(path -> "something inside " + path))
                .toList();
        if (!written.isEmpty()) {
            throw new CommissioningException(
                    "its step changes " + String.join(" and ", written)
                            + ", which the replicas share, so they cannot run in parallel; give each instance its own, or use cross-core");
        }
    }
}
