package dev.reprise.internal.units;

/** The arithmetic under test. The harness supplies a rewritten {@link NativeUnits}, as it rewrites a law. */
public interface Units {
    /** How many functions {@link #math} has. */
    int FUNCTIONS = 16;

    /** Uses every unit at least four times on operands drawn from these two, and folds all results into one. */
    long arithmetic(long a, long b);

    /** One of the {@link Math} functions, for x between 1/16 and 16 and y between -8 and 8. */
    double math(int function, double x, double y);
}
