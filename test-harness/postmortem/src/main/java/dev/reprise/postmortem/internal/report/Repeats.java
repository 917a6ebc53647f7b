package dev.reprise.postmortem.internal.report;

import dev.reprise.Incident;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** Counts the incidents that say the same of the same task, so that one which comes every second does not bury one which came once. */
final class Repeats {
    /** The first of some incidents, and how many there were. */
    record Group(Incident first, long count) {}

    private record Key(Optional<String> task, String description) {}

    private final int mostGroups;
    private final Map<Key, Group> groups = new LinkedHashMap<>();
    private long omitted;

    Repeats(int mostGroups) {
        this.mostGroups = mostGroups;
    }

    void add(Incident incident) {
        Key key = new Key(incident.task(), incident.description());
        Group group = groups.get(key);
        if (group != null) {
            groups.put(key, new Group(group.first, group.count + 1));
        } else if (groups.size() < mostGroups) {
            groups.put(key, new Group(incident, 1));
        } else {
            omitted++;
        }
    }

    /** In the order of their first incidents. */
    Collection<Group> groups() {
        return groups.values();
    }

    /** How many incidents found no room for a group. */
    long omitted() {
        return omitted;
    }
}
