package dev.reprise.injection.internal.workload;

import dev.reprise.ControlLaw;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Tick;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A four-cylinder engine's fuel and spark: many branches, modes and constant tables. Most of its time is its own arithmetic, in which it follows each
 * cylinder's pressure through the burn to keep clear of knock. The numbers are made up.
 */
public final class Engine implements ControlLaw {
    private static final int CYLINDERS = 4;
    private static final int CRANK_STEPS = 90;
    private static final int SIDE = 12;

    private static final double[] SPEEDS = row(speed -> 200 + 50.0 * speed * (speed + 1));
    private static final double[] LOADS = row(load -> load / (SIDE - 1.0));
    private static final double[][] FILLING =
            map((speed, load) -> 0.45 + 0.4 * load - 2e-8 * (speed - 4_200) * (speed - 4_200) * load);
    private static final double[][] ADVANCE = map((speed, load) -> 8 + 0.0045 * speed - 14 * load * load);
    private static final double[][] MIXTURE = map((speed, load) -> 1 - 0.18 * load * load * speed / 7_000);
    private static final double[] WARM_UP = row(step -> 1 + 0.6 / (1 + step));
    private static final double[] BURNED = IntStream.rangeClosed(0, CRANK_STEPS)
            .mapToDouble(step -> 1 - StrictMath.exp(-5 * StrictMath.pow((double) step / CRANK_STEPS, 3)))
            .toArray();

    enum Mode {
        CRANKING,
        IDLE,
        OVERRUN,
        PART_LOAD,
        FULL_LOAD,
        LIMITER,
        OVERHEATED
    }

    @Input(min = 0, max = 7_000, unit = "rpm")
    double speed;

    @Input(min = 0, max = 1)
    double pedal;

    @Input(min = -30, max = 125, unit = "C")
    double coolant;

    @Input(min = 0.7, max = 1.3)
    double lambda;

    @Output(unit = "ms")
    final double[] injection = new double[CYLINDERS];

    @Output(unit = "deg")
    final double[] spark = new double[CYLINDERS];

    @Output
    double throttle;

    @Output
    Mode mode = Mode.CRANKING;

    private final double[] retard = new double[CYLINDERS];
    private double trim;
    private double idleAir;
    private double film;

    @Override
    public void step(Tick tick) {
        mode = choose();
        throttle = switch (mode) {
            case CRANKING -> 0.08 + 0.001 * Math.max(0, 20 - coolant);
            case IDLE -> {
                idleAir = limit(idleAir + 2e-5 * (850 - speed), -0.03, 0.1);
                yield 0.04 + idleAir;
            }
            case OVERRUN -> 0.01;
            case PART_LOAD -> pedal * pedal * (3 - 2 * pedal);
            case FULL_LOAD -> 1;
            case LIMITER -> pedal * (7_000 - speed) / 400;
            case OVERHEATED -> Math.min(pedal, (135 - coolant) / 60);
        };
        double air = lookUp(FILLING, throttle);
        double wanted = mode == Mode.OVERHEATED ? 0.8 : lookUp(MIXTURE, throttle);
        if (mode == Mode.IDLE || mode == Mode.PART_LOAD) {
            trim = limit(trim + 0.02 * (lambda - wanted), -0.2, 0.2);
        }
        double fuel = air / wanted * (1 + trim) * WARM_UP[(int) ((coolant + 30) / 156 * SIDE)];
        double wetting = coolant < 60 ? 0.3 * fuel - 0.2 * film : -0.5 * film;
        film += wetting;
        for (int cylinder = 0; cylinder < CYLINDERS; cylinder++) {
            double advance = mode == Mode.CRANKING ? 5 : lookUp(ADVANCE, throttle) - retard[cylinder];
            double knock = peakPressure(air, fuel, advance, 10.2 + 0.1 * cylinder) - 60;
            retard[cylinder] = knock > 0 ? Math.min(12, retard[cylinder] + 0.05 * knock) : 0.98 * retard[cylinder];
            boolean cut = mode == Mode.OVERRUN || (mode == Mode.LIMITER && (tick.job() + cylinder) % 2 == 0);
            injection[cylinder] = cut ? 0 : 0.9 + 7 * Math.max(0, fuel + wetting);
            spark[cylinder] = advance - 0.01 * knock;
        }
    }

    private Mode choose() {
        if (speed < 400) {
            return Mode.CRANKING;
        } else if (coolant > 115) {
            return Mode.OVERHEATED;
        } else if (speed > 6_600) {
            return Mode.LIMITER;
        } else if (pedal < 0.1) {
            return speed < 1_800 ? Mode.IDLE : Mode.OVERRUN;
        }
        return pedal > 0.85 ? Mode.FULL_LOAD : Mode.PART_LOAD;
    }

    /** In bar, by the first law of thermodynamics, a degree at a time. */
    private static double peakPressure(double air, double fuel, double advance, double compression) {
        double volume = volume(-advance, compression);
        double pressure = 2.1 * air * compression / volume;
        double peak = pressure;
        for (int step = 1; step <= CRANK_STEPS; step++) {
            double next = volume(step - advance, compression);
            pressure +=
                    (220 * Math.min(fuel, air) * (BURNED[step] - BURNED[step - 1]) - 1.3 * pressure * (next - volume))
                            / next;
            volume = next;
            peak = pressure > peak ? pressure : peak;
        }
        return peak;
    }

    /** Over that at top dead centre. */
    private static double volume(double degrees, double compression) {
        double square = degrees * degrees * 3.046e-4;
        return 1 + (compression - 1) * square * (0.32 - 0.04 * square);
    }

    private double lookUp(double[][] map, double load) {
        int row = below(SPEEDS, speed);
        int column = below(LOADS, load);
        double down = limit((speed - SPEEDS[row]) / (SPEEDS[row + 1] - SPEEDS[row]), 0, 1);
        double across = limit((load - LOADS[column]) / (LOADS[column + 1] - LOADS[column]), 0, 1);
        double lower = map[row][column] + across * (map[row][column + 1] - map[row][column]);
        double upper = map[row + 1][column] + across * (map[row + 1][column + 1] - map[row + 1][column]);
        return lower + down * (upper - lower);
    }

    private static int below(double[] axis, double value) {
        int place = 0;
        while (place < SIDE - 2 && axis[place + 1] <= value) {
            place++;
        }
        return place;
    }

    private static double limit(double value, double least, double most) {
        return value < least ? least : Math.min(value, most);
    }

    private static double[] row(IntToDoubleFunction value) {
        return IntStream.range(0, SIDE).mapToDouble(value).toArray();
    }

    private static double[][] map(DoubleBinaryOperator value) {
        return DoubleStream.of(SPEEDS)
                .mapToObj(speed -> row(load -> value.applyAsDouble(speed, LOADS[load])))
                .toArray(double[][]::new);
    }
}
