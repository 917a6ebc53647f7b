package com.example;

import dev.reprise.SavedState;
import java.util.ArrayDeque;
import java.util.Deque;

/** A filter that saves and loads its own state, as one must whose state the agent cannot read. */
final class MovingAverage implements SavedState {
    private static final int LENGTH = 4;

    private final transient Deque<Double> recent = new ArrayDeque<>();

    @Override
    public int savedWords() {
        return 1 + LENGTH;
    }

    @Override
    public void save(long[] words) {
        words[0] = recent.size();
        int next = 1;
        for (double value : recent) {
            words[next++] = Double.doubleToLongBits(value);
        }
    }

    @Override
    public void load(long[] words) {
        recent.clear();
        for (int i = 1; i <= words[0]; i++) {
            recent.add(Double.longBitsToDouble(words[i]));
        }
    }

    double add(double value) {
        if (recent.size() == LENGTH) {
            recent.remove();
        }
        recent.add(value);
        return recent.stream().mapToDouble(each -> each).sum() / recent.size();
    }
}
