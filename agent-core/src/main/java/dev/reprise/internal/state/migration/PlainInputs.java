package dev.reprise.internal.state.migration;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.state.graph.SignalFields;
import dev.reprise.internal.state.image.Kind;
import dev.reprise.internal.state.image.Signal;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Lines up today's plain inputs with those that another version has recorded. Immutable. */
public final class PlainInputs {
    private final List<Signal> recorded;
    private final List<Signal> today;
    private final int[] places;

    /** An input that is new today keeps the value that a new instance gives it. */
    private final long[] initial;

    /** @param law a new instance */
    public PlainInputs(List<Signal> recorded, SignalFields inputs, Object law) {
        this.recorded = recorded;
        today = inputs.signals();
        initial = new long[inputs.words()];
        inputs.read(law, initial, 0);
        places = placesIn(recorded, today);
    }

    /** For each of some signals, the place of the one with its key among others, or -1. Those that share a key go in order. */
    public static int[] placesIn(List<Signal> others, List<Signal> signals) {
        Map<Long, Deque<Integer>> places = new HashMap<>();
        for (int i = 0; i < others.size(); i++) {
            places.computeIfAbsent(others.get(i).key(), key -> new ArrayDeque<>(1))
                    .add(i);
        }
        return signals.stream()
                .map(signal -> places.get(signal.key()))
                .mapToInt(same -> same == null || same.isEmpty() ? -1 : same.remove())
                .toArray();
    }

    /**
     * Writes today's words for recorded ones. One that cannot be given has its initial value, and the first such is named.
     *
     * @param renewed which signals are to have their initial values anyway
     */
    public @Nullable String map(long[] words, long[] into, Predicate<String> renewed) {
        String lacking = null;
        for (int i = 0; i < places.length; i++) {
            Signal signal = today.get(i);
            into[i] = initial[i];
            if (places[i] >= 0 && signal.kind() != Kind.SHAPE && !renewed.test(signal.name())) {
                Signal older = recorded.get(places[i]);
                long word = words[places[i]];
                if (older.kind() == signal.kind() && !signal.lacks(older, word)) {
                    into[i] = signal.wordFor(older, word);
                } else if (isExact(older.kind(), word, signal.kind())) {
                    into[i] = signal.kind().word(older.kind().number(word));
                } else if (lacking == null) {
                    lacking = "input `" + signal.name() + "` was " + older.format(word) + ", which today's code lacks";
                }
            }
        }
        return lacking;
    }

    /** Whether a number is the same in another type. */
    private static boolean isExact(Kind from, long word, Kind to) {
        return from.bits() > 1
                && to.bits() > 1
                && to.number(Kind.unbox(requireNonNull(to.box(to.word(from.number(word)))))) == from.number(word);
    }
}
