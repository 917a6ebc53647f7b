package dev.reprise.internal.state.migration;

import static java.util.Objects.requireNonNull;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Where a value is held, as a path such as {@code pid.integral} or {@code gains[FAST]}. Only a message needs its text. */
final class Place {
    static final Place ROOT = new Place(null, "", true);

    private static final int LONGEST = 300;

    /** Whether a new instance of today's law has a value here. */
    private final boolean isInitial;

    private final @Nullable Place above;
    private final String step;

    private Place(@Nullable Place above, String step, boolean isInitial) {
        this.above = above;
        this.step = step;
        this.isInitial = isInitial;
    }

    Place field(String name, boolean initial) {
        return new Place(this, name.isEmpty() ? "" : '.' + name, initial);
    }

    Place cell(Object key, boolean initial) {
        return new Place(this, "[" + key + ']', initial);
    }

    /** A path may have {@code []} for every index. */
    boolean isAmong(Set<String> paths) {
        String path = toString();
        return paths.contains(path) || paths.contains(PathChange.forEveryIndex(path));
    }

    /** The nearest place, this one or above it, that could start anew. */
    Place renewable() {
        Place nearest = this;
        while (!nearest.isInitial) {
            nearest = requireNonNull(nearest.above);
        }
        return nearest;
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder();
        Place place = this;
        for (; place != null && text.length() < LONGEST; place = place.above) {
            text.insert(0, place.step);
        }
        return place != null ? ".." + text : text.indexOf(".") == 0 ? text.substring(1) : text.toString();
    }
}
