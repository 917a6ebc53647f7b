package dev.reprise.internal.selftest.units;

/**
 * The arithmetic under test. The harness supplies a rewritten {@link NativeUnits}, as it rewrites a law. Its processor has no vector unit, so
 * the default methods stay as they are.
 */
public interface Units {
    /** How many functions {@link #math} has. */
    int FUNCTIONS = 16;

    /** Uses every scalar unit at least four times on operands drawn from these two, and folds all results into one. */
    long arithmetic(long a, long b);

    /** One of the {@link Math} functions, for x between 1/16 and 16 and y between -8 and 8. */
    double math(int function, double x, double y);

    /** Uses one scalar unit alone, other than {@link Unit#MATH}, on operands drawn from a seed, and folds the results into one. */
    long round(Unit unit, long seed);

    /** Adds and multiplies arrays that are drawn from a seed, and folds the results into one. */
    default long vectors(VectorLoops loops, long seed) {
        return loops.addAndMultiply(seed);
    }

    /** The same with fused multiply-adds, both scalar and vector. Only where {@link Fma#IN_HARDWARE}. */
    default long fused(VectorLoops loops, long seed) {
        return loops.fuse(seed);
    }

    /** Runs one of a unit's blocks, and folds the results into one. */
    default long block(Unit unit, int block, VectorLoops loops) {
        long first = (long) block * unit.rounds;
        if (unit == Unit.MATH) {
            return MathCalls.fold(this, (int) first * FUNCTIONS, unit.rounds * FUNCTIONS);
        }
        long sum = 0;
        for (int round = 0; round < unit.rounds; round++) {
            long seed = Operands.seed(first + round);
            sum = Long.rotateLeft(sum, 11) + (unit == Unit.VECTOR ? vectors(loops, seed) : round(unit, seed));
        }
        return sum;
    }
}
