package dev.reprise.released;

import dev.reprise.ControlLaw;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Tick;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;

/** Collections as state, and objects as signals, all of which reach the output. Frozen: its fields and code must not change. */
public final class Tracker implements ControlLaw {
    record Point(double x, double y) {}

    /** Long enough to be recorded only when it changes. */
    record Route(double[] heights) {}

    /** The law makes its first in job 150. */
    record Late(long job) {}

    static final class Node {
        double sum;
        Node next;
    }

    @Input(min = -10, max = 10, unit = "m")
    Optional<Point> sighting = Optional.empty();

    @Input(min = -10, max = 10, allowNaN = true)
    double drift;

    @Input
    Route route = new Route(new double[1]);

    @Output(unit = "m")
    Point estimate = new Point(0, 0);

    private final Deque<Point> recent = new ArrayDeque<>();
    private final TreeMap<Long, Point> history = new TreeMap<>();
    private final Map<String, Integer> counts = new HashMap<>();
    private final Set<Long> seen = new LinkedHashSet<>();
    private final PriorityQueue<Double> largest = new PriorityQueue<>();
    private final List<Object> odds = new ArrayList<>();
    private final AtomicLong steps = new AtomicLong();
    private final Node ring = new Node();
    private double[] window = new double[1];

    public Tracker() {
        ring.next = new Node();
        ring.next.next = ring;
    }

    @Override
    public void step(Tick tick) {
        long job = tick.job();
        Point point = sighting.orElse(estimate);
        recent.addLast(point);
        history.put(tick.timeNanos(), point);
        largest.add(point.x());
        if (recent.size() > 4) {
            recent.removeFirst();
            history.pollFirstEntry();
            largest.poll();
        }
        if (!seen.add(job % 5)) {
            seen.remove(job % 5);
        }
        if (job == 150) {
            odds.add(new Late(job));
        }
        window = Arrays.copyOf(window, 1 + (int) (job % 3));
        window[0] += Double.isNaN(drift) ? 0 : drift;
        ring.next.next.sum += route.heights().length == 0 ? 0 : route.heights()[(int) (job % route.heights().length)];
        double books =
                counts.merge("side " + job % 3, 1, Integer::sum) + seen.size() + odds.size() + steps.incrementAndGet();
        estimate = new Point(
                0.25 * (recent.getFirst().x() + largest.element()) + 0.001 * books,
                0.5 * history.firstEntry().getValue().y() + 0.01 * (window[0] + ring.sum));
    }
}
