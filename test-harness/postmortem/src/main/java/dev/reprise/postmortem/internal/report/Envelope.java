package dev.reprise.postmortem.internal.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.TreeMap;

/**
 * A signal over any length of time, in a bounded number of points. Each span keeps its least and its greatest sample, with
 * their own times, so a spike of one job survives. When the spans run out, neighbours merge. Where asked, it also keeps every sample.
 */
final class Envelope {
    /** How many samples it keeps on each side of a place of interest. */
    private static final int DETAIL = 16;

    private final long[] lowAt;
    private final long[] highAt;
    private final double[] low;
    private final double[] high;
    private final long[] recentAt = new long[DETAIL];
    private final double[] recent = new double[DETAIL];
    private final TreeMap<Long, Double> detail = new TreeMap<>();
    private int detailToCome;
    private int spans;
    private long samplesEachSpan = 1;
    private long samplesInLast;
    private long samples;

    /** @param mostSpans an even number */
    Envelope(int mostSpans) {
        lowAt = new long[mostSpans];
        highAt = new long[mostSpans];
        low = new double[mostSpans];
        high = new double[mostSpans];
    }

    void add(long nanos, double value) {
        if (!Double.isFinite(value)) {
            return;
        }
        recentAt[(int) (samples % DETAIL)] = nanos;
        recent[(int) (samples % DETAIL)] = value;
        samples++;
        if (detailToCome > 0) {
            detailToCome--;
            detail.put(nanos, value);
        }
        if (spans > 0 && samplesInLast < samplesEachSpan) {
            widen(spans - 1, nanos, value);
            samplesInLast++;
            return;
        }
        if (spans == low.length) {
            for (int i = 0; i < spans / 2; i++) {
                set(i, lowAt[2 * i], low[2 * i], highAt[2 * i], high[2 * i]);
                widen(i, lowAt[2 * i + 1], low[2 * i + 1]);
                widen(i, highAt[2 * i + 1], high[2 * i + 1]);
            }
            spans /= 2;
            samplesEachSpan *= 2;
        }
        set(spans++, nanos, value, nanos, value);
        samplesInLast = 1;
    }

    /** Keeps the last few samples and the next few whole, unless it has about as many such as it has spans. */
    void keepDetail() {
        if (detail.size() < low.length) {
            for (int i = 0; i < Math.min(DETAIL, samples); i++) {
                detail.put(recentAt[i], recent[i]);
            }
            detailToCome = DETAIL;
        }
    }

    long samples() {
        return samples;
    }

    boolean isEmpty() {
        return spans == 0;
    }

    /** Adds it to a chart of lines, with times in seconds. */
    void plot(ObjectNode chart, String label) {
        ObjectNode series = chart.withArray("series").addObject().put("label", label);
        ArrayNode x = series.putArray("x");
        ArrayNode y = series.putArray("y");
        TreeMap<Long, Double> points = new TreeMap<>(detail);
        for (int i = 0; i < spans; i++) {
            points.put(lowAt[i], low[i]);
            points.put(highAt[i], high[i]);
        }
        points.forEach((nanos, value) -> {
            x.add(Stretches.seconds(nanos));
            y.add(new BigDecimal(value).round(new MathContext(7)).doubleValue());
        });
    }

    private void set(int span, long timeOfLow, double least, long timeOfHigh, double greatest) {
        lowAt[span] = timeOfLow;
        low[span] = least;
        highAt[span] = timeOfHigh;
        high[span] = greatest;
    }

    private void widen(int span, long nanos, double value) {
        if (value < low[span]) {
            set(span, nanos, value, highAt[span], high[span]);
        } else if (value > high[span]) {
            set(span, lowAt[span], low[span], nanos, value);
        }
    }
}
