package dev.reprise.released;

import dev.reprise.Tick;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.function.LongUnaryOperator;

/** Records, lambdas, lists of objects, hidden fields and shared constants. Frozen: its fields and code must not change. */
public final class Parts extends Specimen {
    private static final long[] RISING = {1, 2, 3};
    private static final long[] FALLING = {30, 20, 10};
    private static final Counter SHARED = new Counter();

    record Point(long x, int[] visits) {}

    record Segment(Point end, String name) {}

    static class Counter {
        long count = 7;
    }

    static final class Hiding extends Counter {
        long count;
    }

    final class Inner {
        long sum;

        long add() {
            return sum += choice;
        }
    }

    private final List<Counter> counters = List.of(new Counter(), new Counter(), new Counter());
    private final Map<Integer, Long> weights = Map.of(0, 5L, 1, 11L);
    private final Counter shared = SHARED;
    private final Hiding hiding = new Hiding();
    private final Inner inner = new Inner();
    private final LongUnaryOperator doubling = value -> 2 * value;
    private final LongSupplier first = () -> counters.get(0).count;
    private final LongSupplier ticket = ticket(new long[1]);
    private long[] table = RISING;
    private Segment segment = new Segment(new Point(0, new int[2]), "start");

    private static LongSupplier ticket(long[] next) {
        return () -> next[0]++;
    }

    @Override
    long advance(Tick tick) {
        Point end = segment.end();
        long before = table[choice % 3]
                + end.x()
                + end.visits()[choice & 1]++
                + segment.name().length();
        counters.get(choice % 3).count += weights.get(choice & 1);
        hiding.count += ((Counter) hiding).count++;
        table = choice < 6 ? RISING : FALLING;
        segment = new Segment(new Point(end.x() + choice, end.visits()), choice < 3 ? "near" : "distant");
        return doubling.applyAsLong(before)
                + first.getAsLong()
                + ticket.getAsLong()
                + inner.add()
                + shared.count
                + hiding.count
                + counters.get(1).count
                - counters.get(2).count;
    }
}
