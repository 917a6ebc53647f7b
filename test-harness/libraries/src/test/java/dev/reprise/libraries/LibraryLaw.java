package dev.reprise.libraries;

import dev.reprise.ControlLaw;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Tick;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;

/** A law that feeds a number to a library's object in each step, and then asks it something. An upset spoils the feeding. */
abstract class LibraryLaw implements ControlLaw {
    @Input(min = -10, max = 10)
    double reading;

    @Output
    double result;

    /** Says what befalls each execution. */
    transient Function<Tick, Upset> upsets = tick -> Upset.NONE;

    /** Changes the library's object, by a value between -10 and 10. */
    abstract void feed(double value, Tick tick);

    /** Computes the result from the library's object, and writes any other outputs. */
    abstract double report();

    /** Writes any other inputs. It must depend on its arguments alone. */
    void sense(int job, SplittableRandom random) {}

    /** Whether commissioning must take its inputs from {@link #sense}, since random ones make no sense. */
    boolean needsSamples() {
        return false;
    }

    /** The paths that the task must name scratch. */
    List<String> scratch() {
        return List.of();
    }

    /** Every number in the other outputs. */
    double[] otherOutputs() {
        return new double[0];
    }

    @Override
    public final void step(Tick tick) {
        Upset upset = upsets.apply(tick);
        boolean wrong = upset == Upset.WRONG_VALUE || upset == Upset.THROWN;
        feed(wrong ? reading - Math.copySign(7.3, reading) : reading, tick);
        if (upset == Upset.FED_TWICE) {
            feed(reading, tick);
        }
        if (upset == Upset.THROWN) {
            throw new IllegalStateException("upset half-way");
        }
        result = report();
    }

    /** Writes all the inputs of a job: the same for every instance. */
    final void senseAll(long seed, int job) {
        SplittableRandom random = new SplittableRandom(seed * 1_000_003 + job);
        reading = random.nextDouble(-10, 10);
        sense(job, random);
    }

    final double[] allOutputs() {
        double[] others = otherOutputs();
        double[] all = new double[1 + others.length];
        all[0] = result;
        System.arraycopy(others, 0, all, 1, others.length);
        return all;
    }

    /** A key from 0 to one less than the count. */
    static int bucket(double value, int count) {
        return Math.min(count - 1, (int) ((value + 10) / 20 * count));
    }

    /** A sum that tells one order of the same numbers from another. */
    static double inOrder(Iterable<? extends Number> numbers) {
        double sum = 0;
        for (Number number : numbers) {
            sum = 0.9 * sum + number.doubleValue();
        }
        return sum;
    }
}
