package dev.reprise.internal.replay;

import dev.reprise.internal.journal.TaskHeader;
import dev.reprise.internal.state.image.Digest;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Part;
import dev.reprise.internal.state.image.Parts;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * How a new instance of today's law differs from the recorded one. Gains set in a constructor are state, so a snapshot would hide a change
 * to them; today's value is kept wherever the run has not changed the recorded one.
 */
final class ChangedStart {
    private final boolean same;
    private final Map<String, Part> recorded;
    /** Today's value of each part that starts otherwise, until a snapshot shows that the run changes it. */
    private final Map<String, Part> kept = new LinkedHashMap<>();

    ChangedStart(TaskHeader task, Image was, Image is, ReplayFindings findings) {
        Digest digest = new Digest(16);
        same = was.head == is.head && digest.ofAnyOrder(was) == digest.ofAnyOrder(is);
        recorded = same ? Map.of() : byKey(Parts.ofState(was));
        Map<String, Part> today = same ? Map.of() : byKey(Parts.ofState(is));
        today.forEach((key, part) -> {
            Part old = recorded.get(key);
            if (old == null || !old.format().equals(part.format())) {
                kept.put(key, part);
                findings.noteStart(task.name(), part.name(), part.format(), old == null ? null : old.format());
            }
        });
        if (!same && kept.isEmpty()) {
            findings.note("Task " + task.name() + ": its classes have changed, so only its outputs are compared.");
        }
    }

    /** A collection and its one value can have one path. */
    static String keyOf(Part part) {
        return (part.isShape() ? "shape " : "") + part.name();
    }

    boolean isSame() {
        return same;
    }

    /** Writes today's primitives into a snapshot, and returns the paths of the objects that must stay today's as a whole. */
    List<String> keepTodaysValues(Image image) {
        Map<String, Part> now = same ? Map.of() : byKey(Parts.ofState(image));
        Set<String> untouched = new LinkedHashSet<>();
        kept.entrySet().removeIf(entry -> {
            Part part = entry.getValue();
            Part old = recorded.get(entry.getKey());
            Part there = now.get(entry.getKey());
            if (old != null
                    && there != null
                    && part.text() == null
                    && old.signal().equals(part.signal())) {
                image.words[there.place()] = there.word() == old.word() ? part.word() : there.word();
                return there.word() != old.word();
            }
            // A map's entry that is new today is kept with its map.
            String path = old == null ? part.name().replaceFirst("\\[[^\\[]*$", "") : part.name();
            boolean unchanged =
                    (old != null || !path.equals(part.name())) && (untouched.contains(path) || isUnchanged(path, now));
            if (unchanged) {
                untouched.add(path);
            }
            return !unchanged;
        });
        return List.copyOf(untouched);
    }

    private boolean isUnchanged(String path, Map<String, Part> now) {
        return below(path, recorded).equals(below(path, now));
    }

    private static List<String> below(String path, Map<String, Part> parts) {
        return parts.values().stream()
                .filter(part -> part.isIn(path))
                .map(part -> part.name() + '=' + part.format())
                .toList();
    }

    private static Map<String, Part> byKey(List<Part> parts) {
        Map<String, Part> byKey = new LinkedHashMap<>();
        parts.forEach(part -> byKey.putIfAbsent(keyOf(part), part));
        return byKey;
    }
}
