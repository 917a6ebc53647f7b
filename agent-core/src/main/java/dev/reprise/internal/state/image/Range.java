package dev.reprise.internal.state.image;

import java.util.ArrayList;
import java.util.List;

/** The valid values of an input or output.  */
public record Range(double least, double greatest, boolean allowNaN) {
    public static final Range FINITE = new Range(-Double.MAX_VALUE, Double.MAX_VALUE);

    public Range(double least, double greatest) {
        this(least, greatest, false);
    }

    public boolean has(double value) {
        return (value >= least && value <= greatest) || (allowNaN && Double.isNaN(value));
    }

    /** With NaN too, and the infinity on each side that has no bound. */
    public Range orNonFinite() {
        return new Range(
                least == FINITE.least ? Double.NEGATIVE_INFINITY : least,
                greatest == FINITE.greatest ? Double.POSITIVE_INFINITY : greatest,
                true);
    }

    /** Without its bounds. */
    public Range unbounded() {
        return allowNaN ? FINITE.orNonFinite() : FINITE;
    }

    /** The same for floats. The float nearest to 0.1 is above it, and must still pass a max of 0.1. */
    public Range ofFloats() {
        return new Range(asFloat(least), asFloat(greatest), allowNaN);
    }

    /** For a message about a signal: the bounds in brackets after a space, if it is a number that has any. */
    public String inWords(Signal signal) {
        List<String> bounds = new ArrayList<>();
        if (least > -Double.MAX_VALUE) {
            bounds.add("min " + signal.format(signal.kind().word(least)));
        }
        if (greatest < Double.MAX_VALUE) {
            bounds.add("max " + signal.format(signal.kind().word(greatest)));
        }
        return bounds.isEmpty() || signal.kind().bits() <= 1 ? "" : " (" + String.join(", ", bounds) + ')';
    }

    private static double asFloat(double bound) {
        return Float.isFinite((float) bound) ? (float) bound : bound;
    }
}
