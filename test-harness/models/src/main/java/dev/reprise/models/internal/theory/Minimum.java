package dev.reprise.models.internal.theory;

import java.util.function.DoubleUnaryOperator;

/** Where a function of a positive variable is least, and its value there. */
public record Minimum(double at, double value) {
    private static final int HALVINGS = 24;

    /**
     * Scans a logarithmic grid, since the function may be infinite or bumpy in places, and then ever finer ones around
     * the best point.
     */
    static Minimum of(DoubleUnaryOperator function, double least, double most, int pointsEachDecade) {
        int points = Math.max(2, (int) Math.ceil(Math.log10(most / least) * pointsEachDecade));
        double ratio = Math.pow(most / least, 1.0 / points);
        Minimum best = new Minimum(least, function.applyAsDouble(least));
        for (int i = 1; i <= points; i++) {
            best = best.orBetter(function, i == points ? most : least * Math.pow(ratio, i));
        }
        for (int i = 0; i < HALVINGS; i++) {
            ratio = Math.sqrt(ratio);
            best = best.orBetter(function, Math.max(least, best.at / ratio))
                    .orBetter(function, Math.min(most, best.at * ratio));
        }
        return best;
    }

    Minimum orBetter(DoubleUnaryOperator function, double elsewhere) {
        double other = function.applyAsDouble(elsewhere);
        return other < value ? new Minimum(elsewhere, other) : this;
    }
}
