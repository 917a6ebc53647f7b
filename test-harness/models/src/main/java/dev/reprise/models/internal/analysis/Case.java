package dev.reprise.models.internal.analysis;

import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.internal.base.text.Durations;
import dev.reprise.internal.base.text.Setting;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * The inputs of one case, checked as they are read.
 *
 * @param unitNanos the unit of a bare time. One that has a unit of its own is converted to it
 */
public record Case(Setting row, double unitNanos) {
    private static final double SHARE_TOLERANCE = 1e-6;

    /** What a number may be. */
    enum Range {
        POSITIVE("must be positive"),
        NOT_NEGATIVE("must not be negative"),
        SHARE("must lie between 0 and 1");

        private final String complaint;

        Range(String complaint) {
            this.complaint = complaint;
        }

        private boolean holds(double value) {
            return this == POSITIVE ? value > 0 : value >= 0 && (this == NOT_NEGATIVE || value <= 1);
        }
    }

    public Setting get(String name) {
        return row.get(name);
    }

    double number(String name, Range range) {
        return checked(get(name), get(name).number(), range);
    }

    double time(String name, Range range) {
        return time(get(name), range);
    }

    /** A list between semicolons. One value stands for all {@code size} of them, unless that is 0. */
    double[] list(String name, int size, Range range, boolean times) {
        Setting all = get(name);
        double[] values = Arrays.stream(all.string().split("\\s*[;\\s]\\s*(?=[-+\\d.])", -1))
                .map(text -> Setting.of(all.place(), all.key(), text))
                .mapToDouble(item -> times ? time(item, range) : checked(item, item.number(), range))
                .toArray();
        if (size > 0 && values.length != size && values.length != 1) {
            throw all.refusal("has " + values.length + " entries, but frequencies has " + size);
        }
        return values.length == 1 && size > 0
                ? DoubleStream.generate(() -> values[0]).limit(size).toArray()
                : values;
    }

    void requireSumOfOne(String names, double... shares) {
        double sum = Arrays.stream(shares).sum();
        if (Math.abs(sum - 1) > SHARE_TOLERANCE) {
            throw row.complaint(names + " sum to " + Numbers.figures(sum, 7) + ", but must sum to 1");
        }
    }

    /** A time in this case's unit, as the configuration writes it, to three figures. */
    String duration(double time) {
        return written(time * unitNanos);
    }

    static String written(double nanos) {
        return Durations.format(nanos).replace(" ", "").replace('µ', 'u');
    }

    private double time(Setting value, Range range) {
        boolean hasUnit = value.text().matches(".*\\d\\h*[a-df-zA-DF-Zµμ]+");
        return checked(value, hasUnit ? (double) value.duration().toNanos() / unitNanos : value.number(), range);
    }

    private static double checked(Setting source, double value, Range range) {
        if (!range.holds(value)) {
            throw source.refusal(range.complaint);
        } else if (value != 0 && (value < 1e-30 || value > 1e30)) {
            throw source.refusal("must lie between 1e-30 and 1e30");
        }
        return value;
    }
}
