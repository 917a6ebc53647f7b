package dev.reprise.internal.law;

import dev.reprise.ControlLaw;
import dev.reprise.Task;
import dev.reprise.internal.formatone.Pins;
import dev.reprise.internal.image.Kind;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;

/** Inputs where there is no plant: the user's samples, or seeded random values within each input's range. */
public final class Stimuli {
    private static final int RESTLESS_JOBS = 96;

    private Stimuli() {}

    /** Writes each job's random inputs into a new instance, on which it must be called every time. */
    public static <L> ObjIntConsumer<L> random(Pins pins, long seed) {
        long[] initial = new long[pins.words()];
        long[] inputs = new long[pins.words()];
        SplittableRandom random = new SplittableRandom(seed);
        return (port, job) -> {
            if (job == 0) {
                pins.read(port, initial, 0);
            }
            // Later jobs hold their inputs for a while, as a mode or a debounced switch needs.
            for (int i = 0; i < inputs.length; i++) {
                inputs[i] =
                        job < RESTLESS_JOBS || random.nextInt(16) == 0 ? draw(pins, i, initial[i], random) : inputs[i];
                // Chance alone may pass over a mode, so the first jobs take each in turn.
                int modes = pins.signals().get(i).labels().size();
                inputs[i] = job < modes ? 1 + Math.floorMod(job + seed, modes) : inputs[i];
            }
            pins.write(port, inputs, 0);
        };
    }

    /** Commissioning's jobs, to be asked for in order. */
    static <L extends ControlLaw> IntFunction<Job> jobs(Task<L> task) {
        L port = task.factory().get();
        Pins pins = Pins.inputsOf(port);
        ObjIntConsumer<L> source = task.samples().orElseGet(() -> random(pins, 1));
        return number -> {
            source.accept(port, number);
            Job job = new Job(pins.words());
            pins.read(port, job.inputs, 0);
            job.number = number;
            job.elapsedNanos = task.period().toNanos();
            job.timeNanos = number * job.elapsedNanos;
            return job;
        };
    }

    /** Any value in a range, its ends more often; without a range, one near the field's initial value. */
    private static long draw(Pins pins, int word, long initial, SplittableRandom random) {
        Kind kind = pins.signals().get(word).kind();
        if (kind == Kind.BOOLEAN) {
            return random.nextInt(2);
        }
        double least = pins.ranges().get(word).least();
        double greatest = pins.ranges().get(word).greatest();
        if (!(least > -Double.MAX_VALUE && greatest < Double.MAX_VALUE)) {
            double centre = Double.isFinite(kind.number(initial)) ? kind.number(initial) : 0;
            centre = Math.max(least, Math.min(greatest, centre));
            least = Math.max(least, centre - Math.max(1, Math.abs(centre)));
            greatest = Math.min(greatest, centre + Math.max(1, Math.abs(centre)));
        }
        if (!kind.isFloating()) {
            least = Math.ceil(least);
            greatest = Math.floor(greatest);
        }
        double share = random.nextInt(8) == 0 ? random.nextInt(2) : random.nextDouble();
        return kind.word(least * (1 - share) + greatest * share);
    }
}
