package dev.reprise.injection.internal.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers in words and figures, the same in every locale. */
public final class Numbers {
    private Numbers() {}

    /** Microseconds, exactly, and with no fraction if they are whole. */
    public static BigDecimal micros(long nanos) {
        return nanos % 1_000 == 0 ? BigDecimal.valueOf(nanos / 1_000) : BigDecimal.valueOf(nanos, 3);
    }

    public static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }

    /** A number to so many significant figures. */
    public static String figures(double value, int digits) {
        if (!Double.isFinite(value)) {
            return String.valueOf(value);
        }
        BigDecimal rounded =
                new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
        boolean plain = value == 0 || (Math.abs(value) >= 1e-4 && Math.abs(value) < 1e13);
        return plain ? rounded.toPlainString() : rounded.toString().replace('E', 'e');
    }

    public static String count(long number, String thing) {
        return format("%,d %s%s", number, thing, number == 1 ? "" : "s");
    }
}
