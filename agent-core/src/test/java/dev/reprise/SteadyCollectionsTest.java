package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** In a new JVM, for the reasons that {@link AllocationTest} gives. */
class SteadyCollectionsTest {
    /** It changes its collections' members and their order, and allocates nothing itself. */
    static final class Shuffler implements ControlLaw {
        private final List<double[]> list = new ArrayList<>();
        private final Deque<double[]> deque = new ArrayDeque<>();
        private final Map<Integer, double[]> map = new HashMap<>();
        private final Map<Integer, double[]> recent = new LinkedHashMap<>(16, 0.75f, true);
        private final NavigableMap<Double, double[]> tree = new TreeMap<>();
        private final Queue<Integer> heap = new PriorityQueue<>();
        private final Set<String> names = new HashSet<>(Set.of("a", "b"));
        private final Set<Integer> sorted = new TreeSet<>(Set.of(1, 2));
        private final Map<Guard, Integer> counts = new EnumMap<>(Guard.class);
        private final BitSet bits = new BitSet(64);
        private final AtomicLong total = new AtomicLong();

        Shuffler() {
            for (int i = 0; i < 10; i++) {
                list.add(new double[1]);
                deque.add(new double[1]);
                map.put(i, new double[1]);
                recent.put(i, new double[1]);
                tree.put(i / 2.0, new double[1]);
                heap.add(i);
            }
        }

        @Override
        public void step(Tick tick) {
            int turn = (int) (total.incrementAndGet() % 10);
            Collections.swap(list, 0, turn);
            deque.add(deque.remove());
            map.get(turn)[0] += recent.get(turn)[0]++ + tree.size() + names.size() + sorted.size();
            heap.add((heap.remove() + 7) % 100);
            counts.put(Guard.ALWAYS, turn);
            bits.flip(turn);
        }
    }

    @Test
    void capturingThemAllocatesNothing(@TempDir Path journal) throws IOException {
        assertThat(Jvm.output(Jvm.start(true, SteadyCollectionsTest.class, journal)))
                .contains("delivered 5000, allocated 0 bytes");
    }

    public static void main(String[] arguments) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        Task<Shuffler> task = Task.of("shuffler", Shuffler::new)
                .period(Stage.PERIOD)
                // A guard that runs the law must put state into an instance, which makes entries.
                .guard(Guard.ON_ERROR)
                .hangTimeout(Duration.ofMinutes(1))
                .build();
        try (RecoveryAgent agent =
                new Stage(1).builder(task).journal(Path.of(arguments[0])).start()) {
            // The first jobs meet each object, and find out what they need to of it.
            IntStream.range(0, 10).forEach(job -> agent.run(task));
            int delivered = 0;
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int job = 0; job < 5_000; job++) {
                delivered += agent.run(task) == Verdict.DELIVERED ? 1 : 0;
            }
            long bytes = threads.getCurrentThreadAllocatedBytes() - before;
            System.out.println("delivered " + delivered + ", allocated " + bytes + " bytes");
        }
    }
}
