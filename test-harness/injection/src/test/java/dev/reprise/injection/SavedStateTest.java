package dev.reprise.injection;

import dev.reprise.ControlLaw;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Placement;
import dev.reprise.SavedState;
import dev.reprise.Tick;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A law's own save and load run on the faulty core too. */
class SavedStateTest {
    static final class Window implements ControlLaw, SavedState {
        @Input(min = 0, max = 1)
        double sample;

        @Output
        double sum;

        private final transient Deque<Long> recent = new ArrayDeque<>(List.of(1L, 2L, 3L));

        @Override
        public int savedWords() {
            return 3;
        }

        /** A flipped bit here can undo the same flip in load, so that reading the state back shows nothing. */
        @Override
        public void save(long[] words) {
            int at = 0;
            for (long value : recent) {
                words[at++] = value ^ 0x55;
            }
        }

        @Override
        public void load(long[] words) {
            recent.clear();
            for (long word : words) {
                recent.add(word ^ 0x55);
            }
        }

        @Override
        public void step(Tick tick) {
            // One job in five fails safe, and is undone.
            sum = sample < 0.2 ? Double.NaN : (double) (recent.remove() ^ recent.element());
            if (recent.size() < 3) {
                recent.add((long) (1_000 * sample));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"2, 0, 1", "3, 0, 0.5", "2, 1, 0.1", "3, 1, 0.5"})
    void acrossCoresNoUndoOrResetLetsAWrongOutputThrough(int cores, int resetAfter, double activation) {
        Campaign.of(Window.class)
                .task(task -> task.placement(Placement.CROSS_CORE).resetAfter(resetAfter))
                .fault(Fault.permanent().activation(activation))
                .cores(cores)
                .trials(500)
                .run()
                .assertNoWrongOutput();
    }
}
