package dev.reprise.released;

import dev.reprise.SavedState;
import dev.reprise.Tick;
import java.util.ArrayDeque;
import java.util.Deque;

/** A saved state in the law and in a part of it, and transient scratch. Frozen: its fields and code must not change. */
public final class Saved extends Specimen implements SavedState {
    static final class Window implements SavedState {
        private final transient Deque<Long> recent = new ArrayDeque<>();
        private long added;

        long add(long value) {
            recent.add(value);
            return ++added + (recent.size() > 3 ? recent.remove() : 0);
        }

        @Override
        public int savedWords() {
            return 4;
        }

        @Override
        public void save(long[] words) {
            for (long value : recent) {
                words[(int) ++words[0]] = value;
            }
        }

        @Override
        public void load(long[] words) {
            recent.clear();
            for (int i = 1; i <= words[0]; i++) {
                recent.add(words[i]);
            }
        }
    }

    private final Window window = new Window();
    private final transient StringBuilder scratch = new StringBuilder();
    private transient long sum;

    @Override
    long advance(Tick tick) {
        sum += choice;
        scratch.setLength(0);
        return window.add(sum) + scratch.append(sum).length();
    }

    @Override
    public int savedWords() {
        return 1;
    }

    @Override
    public void save(long[] words) {
        words[0] = sum;
    }

    @Override
    public void load(long[] words) {
        sum = words[0];
    }
}
