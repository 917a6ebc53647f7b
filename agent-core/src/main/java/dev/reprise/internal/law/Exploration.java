package dev.reprise.internal.law;

import dev.reprise.ControlLaw;
import dev.reprise.Task;
import dev.reprise.internal.formatone.Pins;
import dev.reprise.internal.formatone.Survey;
import dev.reprise.internal.image.CommissioningException;
import dev.reprise.internal.recovery.Outcome;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs two instances of a law side by side on varied inputs, to see every shape that they take. */
public final class Exploration {
    private static final int MOST_JOBS = 256;
    private static final int LEAST_SOUND_JOBS = 8;

    /**
     * Only a slow law is cut short. A shape that is missed fails safe for as long as the agent runs, so what is seen must not
     * hang on how cold the JVM is, or on how many tasks there are.
     */
    private static final long MOST_NANOS = 1_000_000_000;

    final Survey survey = new Survey();

    /** The jobs that were tried, and which gave valid outputs. After one that did not, the law starts again as new. */
    final List<Job> jobs = new ArrayList<>();

    final BitSet sound = new BitSet();

    /** The last thing that the law threw. */
    @Nullable
    Throwable thrown;

    private final Supplier<? extends ControlLaw> factory;
    private final Pins inputs;
    private final Pins outputs;
    private final int steps;

    /** @throws CommissioningException if the law holds something that cannot be mapped */
    public Exploration(Task<?> task, Supplier<? extends ControlLaw> factory, LongSupplier clock) {
        this.factory = factory;
        ControlLaw law = factory.get();
        ControlLaw twin = factory.get();
        inputs = Pins.inputsOf(law);
        outputs = Pins.outputsOf(law);
        survey.observe(law, twin);
        steps = law.steps();
        if (steps < 1 || steps > Outcome.MOST_STEPS) {
            throw new CommissioningException(
                    "steps() must lie between 1 and " + Outcome.MOST_STEPS + ", but is " + steps);
        }
        IntFunction<Job> stimuli = Stimuli.jobs(task);
        long start = 0;
        while (jobs.size() < MOST_JOBS
                && (sound.cardinality() < LEAST_SOUND_JOBS || clock.getAsLong() - start < MOST_NANOS)) {
            Job job = stimuli.apply(jobs.size());
            if (run(law, twin, job)) {
                sound.set(jobs.size());
            } else {
                law = factory.get();
                twin = factory.get();
            }
            jobs.add(job);
            // The first job loads classes.
            start = jobs.size() == 1 ? clock.getAsLong() : start;
        }
    }

    /** Lays out what has been seen. This spoils any earlier mapping. */
    public Mapping mapping() {
        return new Mapping(survey.layout(outputs), inputs, outputs, steps);
    }

    /** Adds the shape that an instance has now. */
    public void observe(ControlLaw law) {
        survey.observe(law, factory.get());
    }

    private boolean run(ControlLaw law, ControlLaw twin, Job job) {
        inputs.write(law, job.inputs, 0);
        inputs.write(twin, job.inputs, 0);
        for (job.step = 0; job.step < steps; job.step++) {
            if (!step(law, job) || !step(twin, job)) {
                return false;
            }
            survey.observe(law, twin);
        }
        long[] words = new long[outputs.words()];
        outputs.read(law, words, 0);
        return outputs.firstInvalid(words, 0) < 0;
    }

    private boolean step(ControlLaw law, Job job) {
        try {
            law.step(job);
            return law.accept(job);
        } catch (Throwable e) {
            thrown = e;
            return false;
        }
    }
}
