package dev.reprise;

import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** A law with one of each kind of object in its state. It names no other class of the tests, so it could hold none. */
public final class Hoard implements ControlLaw {
    enum Mode {
        OFF,
        SLOW,
        FAST
    }

    record Point(double x, Mode mode) {}

    record Route(List<Point> points) {}

    @Input(min = 0, max = 100)
    double level;

    @Input
    Route route = new Route(List.of(new Point(0, Mode.OFF)));

    @Input
    Set<String> alarms = new HashSet<>();

    @Output
    double force;

    @Output
    Point aim = new Point(0, Mode.OFF);

    private final List<Point> recent = new ArrayList<>();
    private final List<Point> shown = Collections.unmodifiableList(recent);
    private final Deque<Object> mixed = new ArrayDeque<>();
    private final Map<String, Point> byName = new HashMap<>();
    private final Set<String> names = byName.keySet();
    private final Map<Mode, Integer> counts = new EnumMap<>(Mode.class);
    private final Map<Long, String> sorted = new TreeMap<>(Comparator.reverseOrder());
    private final Queue<Double> heap = new PriorityQueue<>();
    private final Queue<Mode> bounded = new ArrayBlockingQueue<>(4);
    private final ByteBuffer bytes = ByteBuffer.allocate(8);
    private final DoubleBuffer window = DoubleBuffer.wrap(new double[3]);
    private final BitSet seen = new BitSet();
    private final StringBuilder log = new StringBuilder();
    private final AtomicReference<Optional<Point>> last = new AtomicReference<>(Optional.empty());
    private final List<Point> pair = Arrays.asList(new Point[2]);
    private DoubleUnaryOperator shaper = scaled(1);
    private Class<?> kind = Point.class;
    private BigDecimal total = BigDecimal.ZERO;
    private Duration age = Duration.ZERO;
    private Mode mode = Mode.OFF;

    static void stimulate(Hoard law, int job) {
        law.level = job % 7;
        law.alarms = new HashSet<>(Set.of("alarm " + job % 3));
        if (job % 10 == 0) {
            law.route = new Route(IntStream.range(0, job % 20 == 0 ? 2 : 200)
                    .mapToObj(i -> new Point(i + job, Mode.SLOW))
                    .toList());
        }
    }

    private static DoubleUnaryOperator scaled(double gain) {
        return value -> gain * value;
    }

    @Override
    public void step(Tick tick) {
        int turn = (int) (tick.job() % 3);
        mode = Mode.values()[turn];
        aim = new Point(shaper.applyAsDouble(level), mode);
        shaper = scaled(level);
        recent.add(aim);
        mixed.add(List.of(mode, "turn " + turn, new int[] {turn}));
        heap.add(level);
        bounded.add(mode);
        if (recent.size() > 3) {
            recent.remove(0);
            List.of(mixed, heap, bounded).forEach(Queue::remove);
        }
        byName.put(mode.name(), aim);
        counts.merge(mode, 1, Integer::sum);
        sorted.put((long) turn, "level " + level);
        bytes.putDouble(0, level).position(turn);
        window.put(turn, level);
        seen.flip(turn);
        log.append(turn).delete(0, Math.max(0, log.length() - 5));
        last.set(Optional.of(aim));
        pair.set(turn % 2, aim);
        kind = kind == Point.class ? Route.class : Point.class;
        total = total.add(BigDecimal.ONE);
        age = age.plusNanos(tick.elapsedNanos());
        force = shown.get(0).x() + names.size() + alarms.size() + route.points().size() + window.get(0);
    }
}
