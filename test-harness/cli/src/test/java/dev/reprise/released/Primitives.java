package dev.reprise.released;

import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Tick;
import java.util.Arrays;

/** Each primitive and its array, enums, and inputs and outputs of several kinds. Frozen: its fields and code must not change. */
public final class Primitives extends Specimen {
    enum Gear {
        PARK,
        LOW {},
        HIGH
    }

    @Input
    Gear asked = Gear.PARK;

    @Input
    boolean enabled;

    @Input(min = -4, max = 4, unit = "V")
    final float[] volts = new float[2];

    @Output
    Gear engaged = Gear.PARK;

    @Output(allowNonFinite = true)
    final double[] ratios = new double[2];

    private boolean flag;
    private byte tiny;
    private char letter = 'a';
    private short small;
    private int whole;
    private long large = Long.MIN_VALUE;
    private float single;
    private double signedZero = -0.0;
    private double notANumber = Double.NaN;
    private Gear previous;
    private final boolean[] flags = new boolean[3];
    private final byte[] bytes = new byte[9];
    private final char[] letters = new char[2];
    private final short[] shorts = new short[2];
    private final int[] ints = new int[2];
    private final long[] longs = new long[2];
    private final float[] floats = new float[2];
    private final double[][] matrix = {{1, 2}, {3}};
    private final Gear[] gears = new Gear[2];

    @Override
    long advance(Tick tick) {
        int slot = choice & 1;
        flag ^= enabled;
        tiny -= 37;
        letter += 4_099;
        small -= 9_001;
        whole = whole * 31 - choice;
        large += tick.elapsedNanos();
        single += volts[slot];
        signedZero = -signedZero;
        notANumber += 1;
        flags[choice % 3] ^= true;
        bytes[choice % 9] += tiny;
        letters[slot] += letter;
        shorts[slot] += small;
        ints[slot] += whole;
        longs[slot] -= tick.job();
        floats[slot] -= single;
        matrix[slot][0] += choice / 4.0;
        gears[slot] = previous;
        previous = choice == 0 ? null : engaged;
        engaged = flag ? asked : engaged;
        ratios[0] = 1 / signedZero;
        ratios[1] = flag ? notANumber : matrix[0][0] / matrix[1][0];
        return large
                + Arrays.deepToString(new Object[] {flags, bytes, letters, shorts, ints, longs, floats, gears})
                        .hashCode();
    }
}
