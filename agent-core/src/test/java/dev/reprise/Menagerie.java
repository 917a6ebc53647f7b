package dev.reprise;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;

/** A law with every kind of state that an image can hold. */
final class Menagerie implements ControlLaw {
    private static final double[] TABLE = {1, 2, 3};

    enum Mode {
        IDLE,
        UP {},
        DOWN
    }

    record Setpoint(double position, int[] history) {}

    static final class Cell {
        double value;
        Cell next;
    }

    static final class Window implements SavedState {
        private final transient Deque<Long> recent = new ArrayDeque<>();

        @Override
        public int savedWords() {
            return 4;
        }

        @Override
        public void save(long[] words) {
            words[0] = recent.size();
            int at = 1;
            for (long each : recent) {
                words[at++] = each;
            }
        }

        @Override
        public void load(long[] words) {
            recent.clear();
            Arrays.stream(words, 1, 1 + (int) words[0]).forEach(recent::add);
        }
    }

    @Input
    Mode mode = Mode.IDLE;

    @Input(min = -5, max = 5)
    final float[] samples = new float[2];

    @Output
    final double[] result = new double[2];

    private final double[] table = TABLE;
    private final List<Cell> cells = List.of(new Cell(), new Cell());
    private final Window window = new Window();
    private final Map<Mode, Double> gains = Map.of(Mode.UP, 2.0, Mode.DOWN, -2.0);
    private final DoubleSupplier first = () -> cells.get(0).value;
    private Setpoint setpoint = new Setpoint(0, new int[2]);
    private Cell current;
    private Object shifting;
    private String label = "";
    private Double boxed;
    private byte narrow;
    private boolean flag;

    static void stimulate(Menagerie law, long job) {
        SplittableRandom random = new SplittableRandom(job);
        law.mode = Mode.values()[random.nextInt(3)];
        law.samples[0] = (float) random.nextDouble(-5, 5);
    }

    @Override
    public void step(Tick tick) {
        double old = (current == null ? 0 : current.value++)
                + label.length()
                + (boxed == null ? 0 : boxed)
                + (shifting instanceof long[] longs ? longs[0]++ : 0);
        current = mode == Mode.IDLE ? null : cells.get(mode.ordinal() - 1);
        cells.get(0).next = flag ? cells.get(0) : cells.get(1);
        cells.get(0).next.value += samples[0];
        shifting = samples[0] > 2 ? new long[] {narrow} : (samples[0] < -2 ? new Cell() : shifting);
        setpoint.history[narrow++ & 1]++;
        setpoint = new Setpoint(setpoint.position + gains.getOrDefault(mode, 0.5), setpoint.history);
        window.recent.add(tick.job());
        label = "job " + (window.recent.size() > 3 ? window.recent.remove() : 0);
        boxed = flag ? null : Double.valueOf(samples[0]);
        flag ^= samples[0] > 0;
        result[0] = old + first.getAsDouble() + setpoint.position + setpoint.history[0] + table[mode.ordinal()];
        result[1] = label.hashCode();
    }
}
