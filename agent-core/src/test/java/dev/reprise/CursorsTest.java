package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reprise.internal.runtime.Agent;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

/** What cannot be put back is refused by its type, though the law first uses it long after commissioning. */
class CursorsTest {
    private static final long LATE = 1L << 40;

    static final class Walking implements ControlLaw {
        @Output
        double target;

        final List<Double> route = new ArrayList<>(List.of(1.0));
        Iterator<Double> cursor = route.iterator();

        @Override
        public void step(Tick tick) {
            target = tick.job() == LATE ? cursor.next() : 0;
        }
    }

    static final class Remembering implements ControlLaw {
        @Output
        double gain;

        final TreeMap<Integer, Double> gains = new TreeMap<>(Map.of(1, 2.0));
        Map.Entry<Integer, Double> best;

        @Override
        public void step(Tick tick) {
            best = tick.job() == LATE ? gains.entrySet().iterator().next() : best;
            gain = best == null ? 0 : best.getValue();
        }
    }

    static final class Copying implements ControlLaw {
        @Output
        double gain;

        final TreeMap<Integer, Double> gains = new TreeMap<>(Map.of(1, 2.0));
        Map.Entry<Integer, Double> best;

        @Override
        public void step(Tick tick) {
            best = gains.firstEntry();
            gain = best.getValue();
        }
    }

    static final class Marking implements ControlLaw {
        @Output
        int position;

        final ByteBuffer bytes = ByteBuffer.allocate(8).mark();

        @Override
        public void step(Tick tick) {
            position = tick.job() == LATE ? bytes.reset().position() : 0;
        }
    }

    static final class Slicing implements ControlLaw {
        @Output
        int first;

        final ByteBuffer bytes = ByteBuffer.allocateDirect(8);
        ByteBuffer window = bytes;

        @Override
        public void step(Tick tick) {
            window = tick.job() == LATE ? bytes.slice(4, 4) : window;
            first = window.get(0);
        }
    }

    private static Verdict run(Task.Builder<?> builder) {
        Task<?> task = builder.period(Stage.PERIOD).build();
        try (Agent agent = new Stage(1).agent(task)) {
            return agent.run(task);
        }
    }

    @Test
    void anIteratorIsNamedAndNoFlagIsAdvised() {
        assertThatThrownBy(() -> run(Task.of("law", Walking::new)))
                .hasMessageContainingAll("field cursor", "keep an index or a key")
                .hasMessageNotContaining("--add-opens");
    }

    @Test
    void soIsAFieldForAnEntryThatIsNeverSeenSet() {
        String key = Remembering.class.getName() + "#best";
        assertThatThrownBy(() -> run(Task.of("law", Remembering::new)))
                .hasMessageContainingAll("field best", ".scratch(\"" + key + "\")");
        assertThat(run(Task.of("law", Remembering::new).scratch(key))).isEqualTo(Verdict.DELIVERED);
    }

    @Test
    void anEntryThatIsACopyIsState() {
        assertThat(run(Task.of("law", Copying::new))).isEqualTo(Verdict.DELIVERED);
    }

    @Test
    void aBuffersMarkAndANewDirectSliceAreRefused() {
        assertThatThrownBy(() -> run(Task.of("law", Marking::new))).hasMessageContaining("can call reset()");
        assertThatThrownBy(() -> run(Task.of("law", Slicing::new)))
                .hasMessageContaining("field window can be given a slice");
    }

    static final class Trimmer implements ControlLaw {
        @Output
        int size;

        final TreeSet<Long> seen = new TreeSet<>();
        NavigableSet<Long> recent;

        @Override
        public void step(Tick tick) {
            seen.add(tick.job() % 50);
            if (tick.job() == 100_000) {
                NavigableSet<Long> view = seen.tailSet(20L, true);
                recent = view;
            }
            size = recent == null ? seen.headSet(10L).size() : recent.size();
        }
    }

    @Test
    void aViewOfASortedSetThatAStepCouldKeepIsRefused() {
        assertThatThrownBy(() -> new Stage(1)
                        .agent(Task.of("law", Trimmer::new).period(Stage.PERIOD).build()))
                .hasMessageContaining("view of a sorted set")
                .hasMessageContaining("Trimmer#recent");
    }
}
