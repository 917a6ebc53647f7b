package dev.reprise.postmortem.internal.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/**
 * The times at which something held, in a bounded number of stretches. Those that nearly touch are one, and when there are too many the
 * narrowest gaps close. So no time that was added is ever left out.
 */
final class Stretches {
    private final int most;
    private List<Stretch> stretches = new ArrayList<>();
    private long gapNanos;

    record Stretch(long startNanos, long endNanos) {
        Stretch joined(Stretch other) {
            return new Stretch(Math.min(startNanos, other.startNanos), Math.max(endNanos, other.endNanos));
        }
    }

    /** @param gapNanos the widest gap that is closed from the start */
    Stretches(int most, long gapNanos) {
        this.most = most;
        this.gapNanos = Math.max(1, gapNanos);
    }

    /** They must come roughly in order of time. */
    void add(long startNanos, long endNanos) {
        append(new Stretch(startNanos, endNanos));
        while (stretches.size() > most) {
            gapNanos = gapNanos > Long.MAX_VALUE / 2 ? Long.MAX_VALUE : 2 * gapNanos;
            List<Stretch> finer = stretches;
            stretches = new ArrayList<>();
            finer.forEach(this::append);
        }
    }

    List<Stretch> all() {
        return stretches;
    }

    /** Adds each to a chart's bars or marks, as its start and end in seconds, and its kind. */
    void draw(ArrayNode bars, int kind) {
        stretches.forEach(each -> draw(bars, each.startNanos(), each.endNanos(), kind));
    }

    static void draw(ArrayNode bars, long startNanos, long endNanos, int kind) {
        bars.addArray().add(seconds(startNanos)).add(seconds(endNanos)).add(kind);
    }

    /** To the microsecond, as all times on the page are. */
    static BigDecimal seconds(long nanos) {
        return BigDecimal.valueOf(nanos / 1_000, 6);
    }

    private void append(Stretch next) {
        int last = stretches.size() - 1;
        if (last >= 0 && next.startNanos() - stretches.get(last).endNanos() <= gapNanos) {
            stretches.set(last, stretches.get(last).joined(next));
        } else {
            stretches.add(next);
        }
    }
}
