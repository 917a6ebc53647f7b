package dev.reprise.injection.internal.workload;

import dev.reprise.ControlLaw;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Tick;

/** The product of two 4 × 4 integer matrices. It has no state, and masks no error. */
public final class Matrix implements ControlLaw {
    private static final int SIZE = 4;

    @Input(min = -20_000, max = 20_000)
    final int[] left = new int[SIZE * SIZE];

    @Input(min = -20_000, max = 20_000)
    final int[] right = new int[SIZE * SIZE];

    @Output
    final int[] product = new int[SIZE * SIZE];

    @Override
    public void step(Tick tick) {
        for (int row = 0; row < SIZE; row++) {
            for (int column = 0; column < SIZE; column++) {
                int sum = 0;
                for (int k = 0; k < SIZE; k++) {
                    sum += left[row * SIZE + k] * right[k * SIZE + column];
                }
                product[row * SIZE + column] = sum;
            }
        }
    }
}
