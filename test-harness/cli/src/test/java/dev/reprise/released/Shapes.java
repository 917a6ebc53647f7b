package dev.reprise.released;

import dev.reprise.Tick;

/** Several classes, and several lengths, at one path. Frozen: its fields and code must not change. */
public final class Shapes extends Specimen {
    interface Stage {
        long apply(long value);
    }

    static final class Sum implements Stage {
        private long sum;

        @Override
        public long apply(long value) {
            return sum += value;
        }
    }

    static final class Delay implements Stage {
        private int held;

        @Override
        public long apply(long value) {
            int before = held;
            held = (int) value;
            return before;
        }
    }

    record Scale(long factor) implements Stage {
        @Override
        public long apply(long value) {
            return factor * value;
        }
    }

    private Stage stage = new Sum();
    private final Stage[] slots = new Stage[2];
    private int[] window = new int[1];
    private Object anything;

    @Override
    long advance(Tick tick) {
        long result = stage.apply(choice) + window.length + (window[0] += choice);
        result += slots[choice & 1] == null ? 0 : slots[choice & 1].apply(result);
        result += anything instanceof long[] longs
                ? longs[0]++
                : String.valueOf(anything).length();
        switch (choice) {
            case 0 -> stage = new Sum();
            case 1 -> stage = new Delay();
            case 2 -> stage = new Scale(tick.job());
            case 3, 4, 5 -> window = new int[choice - 2];
            case 6 -> slots[0] = new Delay();
            case 7 -> slots[1] = slots[1] == null ? new Sum() : null;
            case 8 -> anything = new long[] {result};
            case 9 -> anything = "text " + tick.job();
            case 10 -> anything = (int) tick.job();
            default -> anything = null;
        }
        return result;
    }
}
