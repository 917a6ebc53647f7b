package dev.reprise.postmortem.internal.report;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/** The first and the last so many of a sequence of any length. */
final class Ends<T> {
    private final int each;
    private final List<T> first = new ArrayList<>();
    private final Deque<T> last = new ArrayDeque<>();
    private long omitted;

    Ends(int each) {
        this.each = each;
    }

    void add(T item) {
        (first.size() < each ? first : last).add(item);
        if (last.size() > each) {
            last.removeFirst();
            omitted++;
        }
    }

    List<T> kept() {
        return Stream.concat(first.stream(), last.stream()).toList();
    }

    long omitted() {
        return omitted;
    }
}
