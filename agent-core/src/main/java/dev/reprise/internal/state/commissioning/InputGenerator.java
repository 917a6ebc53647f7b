package dev.reprise.internal.state.commissioning;

import static java.util.Objects.requireNonNull;

import dev.reprise.ControlLaw;
import dev.reprise.Task;
import dev.reprise.internal.state.graph.Layout;
import dev.reprise.internal.state.graph.SignalFields;
import dev.reprise.internal.state.image.CommissioningException;
import dev.reprise.internal.state.image.Kind;
import dev.reprise.internal.state.image.Range;
import dev.reprise.internal.state.replica.EventInputs;
import dev.reprise.internal.state.replica.InputReader;
import dev.reprise.internal.state.replica.JobInputs;
import dev.reprise.internal.state.replica.Mapping;
import dev.reprise.internal.state.replica.Refusals;
import java.lang.reflect.Field;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntConsumer;
import java.util.function.ObjIntConsumer;

/** Inputs where there is no plant: the user's samples, or seeded random values within each input's range. */
public final class InputGenerator {
    private static final int RESTLESS_JOBS = 96;

    private final Mapping mapping;
    private final long periodNanos;
    private final IntConsumer source;
    private final InputReader reader;
    private int number;

    /** Commissioning's jobs. */
    <L extends ControlLaw> InputGenerator(Task<L> task, Mapping mapping, Layout callbacks) {
        this.mapping = mapping;
        periodNanos = task.period().toNanos();
        L port = task.factory().get();
        ObjIntConsumer<L> samples = task.samples().orElseGet(() -> random(callbacks, 1));
        EventInputs events = new EventInputs(callbacks, port);
        source = job -> {
            events.beforeSense(null);
            samples.accept(port, job);
        };
        reader = new InputReader(callbacks, port);
    }

    /** Writes each job's random inputs into a new instance, on which it must be called every time. */
    public static <L> ObjIntConsumer<L> random(Layout layout, long seed) {
        ObjIntConsumer<L> plain = random(layout.inputs, seed);
        List<Field> fields = layout.inputs.objectFields();
        List<Range> ranges = layout.inputs.objectRanges();
        SplittableRandom random = new SplittableRandom(~seed);
        return fields.isEmpty()
                ? plain
                : (port, job) -> {
                    plain.accept(port, job);
                    for (int i = 0; i < fields.size(); i++) {
                        if (job < RESTLESS_JOBS || random.nextInt(16) == 0) {
                            new RandomObjects(random, ranges.get(i), layout.catalog.shared::has)
                                    .into(fields.get(i), requireNonNull(port));
                        }
                    }
                };
    }

    /** The same for the plain inputs alone. */
    public static <L> ObjIntConsumer<L> random(SignalFields pins, long seed) {
        long[] initial = new long[pins.words()];
        long[] inputs = new long[pins.words()];
        SplittableRandom random = new SplittableRandom(seed);
        return (port, job) -> {
            if (job == 0) {
                pins.read(port, initial, 0);
            }
            // Later jobs hold their inputs for a while, as a mode or a debounced switch needs.
            for (int i = 0; i < inputs.length; i++) {
                if (job < RESTLESS_JOBS || random.nextInt(16) == 0) {
                    inputs[i] = draw(pins.signals().get(i).kind(), pins.ranges().get(i), initial[i], random);
                }
                // Chance alone may pass over a mode, so the first jobs take each in turn.
                int modes = pins.signals().get(i).labels().size();
                inputs[i] = job < modes ? 1 + Math.floorMod(job + seed, modes) : inputs[i];
            }
            pins.write(port, inputs, 0);
        };
    }

    /** Any value in a range, its ends more often; without a range, one near the initial value. */
    static long draw(Kind kind, Range range, long initial, SplittableRandom random) {
        if (kind == Kind.BOOLEAN) {
            return random.nextInt(2);
        } else if (range.allowNaN() && kind.isFloating() && random.nextInt(8) == 0) {
            return kind.word(Double.NaN);
        }
        double least = range.least();
        double greatest = range.greatest();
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

    /** @throws CommissioningException if an input holds what cannot be read */
    JobInputs next() {
        source.accept(number);
        JobInputs job = mapping.newJob();
        if (!reader.read(job) && reader.trouble() != null) {
            throw Refusals.unreadableInput(requireNonNull(reader.trouble()));
        }
        job.number = number++;
        job.elapsedNanos = periodNanos;
        job.timeNanos = job.number * periodNanos;
        return job;
    }

    /** @param kept whether the last job became part of the state; if not, the law starts again as new */
    void ran(boolean kept) {
        if (kept) {
            reader.kept();
        } else {
            reader.reset();
        }
    }
}
