package dev.reprise.internal.base.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Times as people write them: {@code 250us}, {@code 250 µs}, {@code 2.5ms}, {@code 1s}, or a rate such as {@code 400Hz}. */
public final class Durations {
    private static final Pattern FORM =
            Pattern.compile("([-+]?(?:\\d{1,30}\\.?\\d{0,30}|\\.\\d{1,30})(?:e[-+]?\\d{1,2})?)[\\s\\h]*(\\p{L}*)");
    private static final Map<String, Long> NANOS = Map.of(
            "ns",
            1L,
            "us",
            1_000L,
            "µs",
            1_000L,
            "μs",
            1_000L,
            "ms",
            1_000_000L,
            "s",
            1_000_000_000L,
            "min",
            60_000_000_000L,
            "h",
            3_600_000_000_000L,
            "d",
            86_400_000_000_000L);
    private static final Map<String, Long> HERTZ = Map.of("hz", 1L, "khz", 1_000L);
    private static final BigDecimal LONGEST = BigDecimal.valueOf(Long.MAX_VALUE / 2);

    private Durations() {}

    /** Whether this is the name of a unit of time or of rate. */
    public static boolean isUnit(String name) {
        return NANOS.containsKey(name) || HERTZ.containsKey(name);
    }

    /**
     * Reads a time that is not negative.
     *
     * @throws IllegalArgumentException whose message goes on from the value, as in {@code has no unit}
     */
    public static Duration parse(String text) {
        return parse(text, "", false);
    }

    /** As {@link #parse(String)}, with the unit of a bare number, if any, and with rates if they are allowed. */
    public static Duration parse(String text, String impliedUnit, boolean rateAllowed) {
        Matcher form = FORM.matcher(text.strip().toLowerCase(Locale.ROOT));
        if (!form.matches()) {
            throw new IllegalArgumentException("is not a time; write one such as 250us, 2.5ms or 1s");
        }
        BigDecimal number = new BigDecimal(form.group(1));
        String unit = form.group(2).isEmpty() ? impliedUnit : form.group(2);
        if (unit.isEmpty()) {
            throw new IllegalArgumentException(
                    "has no unit; write " + form.group(1) + "us, " + form.group(1) + "ms or " + form.group(1) + 's');
        }
        if (number.signum() < 0) {
            throw new IllegalArgumentException("is negative");
        }
        BigDecimal nanos = toNanos(number, unit, rateAllowed);
        if (nanos.compareTo(LONGEST) > 0) {
            throw new IllegalArgumentException("is longer than a century");
        }
        return Duration.ofNanos(nanos.setScale(0, RoundingMode.HALF_EVEN).longValueExact());
    }

    private static BigDecimal toNanos(BigDecimal number, String unit, boolean rateAllowed) {
        Long hertz = HERTZ.get(unit);
        Long nanos = NANOS.get(unit);
        if (nanos != null) {
            return number.multiply(BigDecimal.valueOf(nanos));
        } else if (hertz == null) {
            throw new IllegalArgumentException("has the unknown unit " + unit + "; use ns, us, ms, s, min, h or d");
        } else if (!rateAllowed || number.signum() == 0) {
            throw new IllegalArgumentException(
                    rateAllowed ? "is a rate of zero" : "is a rate, but only a period can be one");
        }
        return BigDecimal.valueOf(1_000_000_000 / hertz).divide(number, MathContext.DECIMAL128);
    }

    /** A time to three figures, in the unit that suits it: {@code 84 µs}. */
    public static String format(double nanos) {
        String[] units = {"ns", "µs", "ms", "s", "min", "h"};
        double[] limits = {1e3, 1e6, 1e9, 120e9, 7200e9};
        int unit = 0;
        while (unit < limits.length && Math.abs(nanos) >= limits[unit] * 0.9995) {
            unit++;
        }
        if (!Double.isFinite(nanos)) {
            return String.valueOf(nanos);
        }
        BigDecimal value = BigDecimal.valueOf(nanos / NANOS.getOrDefault(units[unit], 1L));
        return value.round(new MathContext(3)).stripTrailingZeros().toPlainString() + ' ' + units[unit];
    }

    /** A time exactly, as a file or a flag takes it: {@code 2500us}. */
    public static String exact(Duration time) {
        long nanos = time.toNanos();
        for (String unit : List.of("h", "min", "s", "ms", "us")) {
            long size = NANOS.getOrDefault(unit, 1L);
            if (nanos % size == 0 && (nanos != 0 || size == 1_000)) {
                return nanos / size + unit;
            }
        }
        return nanos + "ns";
    }
}
