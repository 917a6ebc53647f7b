package dev.reprise.internal.image;

import java.util.ArrayList;
import java.util.List;

/** The valid values of an input or output. A range whose least value is NaN takes anything. */
public record Range(double least, double greatest, boolean allowNaN) {
    public Range(double least, double greatest) {
        this(least, greatest, false);
    }

    public boolean has(double value) {
        return (value >= least && value <= greatest) || Double.isNaN(least) || (allowNaN && Double.isNaN(value));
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
