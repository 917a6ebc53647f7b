package dev.reprise.internal.recovery.policy;

import dev.reprise.internal.base.text.Names;

/** The six rates of the fault model. Arrays of rates are in this order. */
public enum Rate {
    /** New permanent faults. */
    PERMANENT,
    /** New transient faults. */
    TRANSIENT,
    /** New intermittent faults. */
    INTERMITTENT,
    /** The end of a transient fault. */
    TRANSIENT_ACTIVE,
    /** The end of an intermittent fault's active phase. */
    INTERMITTENT_ACTIVE,
    /** The end of an intermittent fault's benign phase. */
    INTERMITTENT_BENIGN;

    public static final int COUNT = 6;

    /** The name of its mean time, in configuration, columns and reports. */
    public String key() {
        return Names.of(this) + (compareTo(INTERMITTENT) <= 0 ? "-interval" : "");
    }

    /** This rate's element. */
    public double of(double[] rates) {
        return rates[ordinal()];
    }

    /** The rate of new faults of all three types. */
    public static double ofAnyFault(double[] rates) {
        return PERMANENT.of(rates) + TRANSIENT.of(rates) + INTERMITTENT.of(rates);
    }
}
