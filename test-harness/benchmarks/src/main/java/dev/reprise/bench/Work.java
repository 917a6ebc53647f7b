package dev.reprise.bench;

import dev.reprise.ControlLaw;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Tick;

/** A law of 16 signals in three objects, whose step is a chain of multiplications of a chosen length. */
public class Work implements ControlLaw {
    @Input(min = -1, max = 1)
    double measured = 0.5;

    @Input(min = -1, max = 1)
    double target = 0.25;

    @Output
    double command;

    private final int links;
    private final Stage first = new Stage();
    private final Stage second = new Stage();

    private static final class Stage {
        double gain = 0.999;
        double offset = 0.001;
        double last;
        double beforeLast;
        double sum;
        long count;

        double pass(double value) {
            beforeLast = last;
            last = value;
            sum = sum * gain + value;
            return value * gain + (double) (++count & 1) * offset + beforeLast * offset;
        }
    }

    public Work(int links) {
        this.links = links;
    }

    @Override
    public void step(Tick tick) {
        command = second.pass(first.pass(chain(command, target - measured, links)));
    }

    /** Each link waits for the last, so its time is the same in any context. */
    static double chain(double start, double input, int links) {
        double value = start;
        for (int i = 0; i < links; i++) {
            value = value * 0.5 + input;
        }
        return value;
    }

    /** How many links take this long on this machine. */
    static int linksFor(long nanos) {
        double least = Double.MAX_VALUE;
        double sink = 0;
        for (int i = 0; i < 300; i++) {
            long start = System.nanoTime();
            sink = chain(sink, 0.25, 100_000);
            least = Math.min(least, (double) (System.nanoTime() - start) / 100_000 + sink * Double.MIN_VALUE);
        }
        return (int) Math.round((double) nanos / least);
    }
}
