package dev.reprise.internal.state.migration;

import dev.reprise.Health;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What one mapping has done with each path. A collection's members count as one, and each fate has only so many paths. */
final class PathChanges {
    private static final int MOST_EACH_FATE = 100;

    /** The paths that must start anew, for those that have been refused. */
    final Set<String> toRenew = new HashSet<>();

    private final Map<Health.Fate, Map<String, PathChange>> byFate = new EnumMap<>(Health.Fate.class);

    void note(Place place, Health.Fate fate, String description) {
        Map<String, PathChange> paths = byFate.computeIfAbsent(fate, key -> new LinkedHashMap<>());
        if (paths.size() < MOST_EACH_FATE) {
            String path = fate == Health.Fate.CARRIED
                    ? place.renewable().toString().replaceFirst("\\[\\d+]$", "")
                    : place.toString();
            paths.putIfAbsent(PathChange.forEveryIndex(path), new PathChange(path, fate, description));
        }
    }

    void refuse(Place place, String why) {
        String renewable = place.renewable().toString();
        if (toRenew.add(renewable)) {
            note(
                    place,
                    Health.Fate.REFUSED,
                    why
                            + (renewable.isEmpty()
                                    ? ""
                                    : "; to let it start anew, add .startAnew(\"" + PathChange.forEveryIndex(renewable)
                                            + "\") to the task"));
        }
    }

    List<PathChange> list() {
        return byFate.values().stream()
                .flatMap(paths -> paths.values().stream())
                .toList();
    }
}
