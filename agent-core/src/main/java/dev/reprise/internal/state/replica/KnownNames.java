package dev.reprise.internal.state.replica;

import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/** Turns a path into a string without allocating, if commissioning met that path. Immutable. */
public final class KnownNames {
    public static final KnownNames NONE = new KnownNames(List.of());

    private final String[] sorted;

    public KnownNames(Collection<String> names) {
        sorted = names.stream().distinct().sorted().toArray(String[]::new);
    }

    public KnownNames with(Collection<String> more) {
        return new KnownNames(Stream.concat(Stream.of(sorted), more.stream()).toList());
    }

    public String of(CharSequence path) {
        int low = 0;
        int high = sorted.length - 1;
        while (low <= high) {
            int middle = (low + high) >>> 1;
            int order = CharSequence.compare(sorted[middle], path);
            if (order == 0) {
                return sorted[middle];
            }
            low = order < 0 ? middle + 1 : low;
            high = order > 0 ? middle - 1 : high;
        }
        return path.toString();
    }
}
