package dev.reprise.internal.replay;

import static java.util.Objects.requireNonNull;

import dev.reprise.ControlLaw;
import dev.reprise.internal.journal.TaskHeader;
import dev.reprise.internal.state.graph.Catalog;
import dev.reprise.internal.state.graph.Graph;
import dev.reprise.internal.state.graph.Layout;
import dev.reprise.internal.state.image.Dictionary;
import dev.reprise.internal.state.image.Digest;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Part;
import dev.reprise.internal.state.image.Parts;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** How a new instance of today's law differs from the recorded one. */
final class ChangedStart {
    private ChangedStart() {}

    /** Notes each difference, and returns whether there is none. */
    static boolean isSame(TaskHeader task, Image was, Image is, ReplayFindings findings) {
        Digest digest = new Digest(16);
        if (was.head == is.head && digest.ofAnyOrder(was) == digest.ofAnyOrder(is)) {
            return true;
        }
        Map<String, Part> recorded = byKey(Parts.ofState(was));
        List<Part> others = differing(recorded, is);
        String added = "";
        for (Part part : others) {
            Part old = recorded.get(keyOf(part));
            // What lies in a new object is new too.
            if (added.isEmpty() || old != null || !part.isIn(added)) {
                findings.noteStart(task.name(), part.name(), part.format(), old == null ? null : old.format());
                added = old == null ? part.name() : "";
            }
        }
        if (others.isEmpty()) {
            findings.note("Task " + task.name() + ": its classes have changed, so only its outputs are compared.");
        }
        return false;
    }

    /** How many of a new instance's values are not the recorded ones. */
    static int distance(TaskHeader task, ControlLaw law) {
        Graph graph = new Layout(
                        new Catalog(law.getClass(), requireNonNull(task.state()).roles(), new Dictionary()), law)
                .stateOf(law, null);
        graph.capture();
        return differing(byKey(task.stateIn(task.initialImage())), graph.image())
                .size();
    }

    /** A collection and its one value can have one path. */
    static String keyOf(Part part) {
        return (part.isShape() ? "shape " : "") + part.name();
    }

    private static List<Part> differing(Map<String, Part> recorded, Image today) {
        return byKey(Parts.ofState(today)).values().stream()
                .filter(part -> Stream.ofNullable(recorded.get(keyOf(part)))
                        .noneMatch(old -> old.format().equals(part.format())))
                .toList();
    }

    private static Map<String, Part> byKey(List<Part> parts) {
        Map<String, Part> byKey = new LinkedHashMap<>();
        parts.forEach(part -> byKey.putIfAbsent(keyOf(part), part));
        return byKey;
    }
}
