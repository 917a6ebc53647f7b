package dev.reprise.injection.internal.trial;

import dev.reprise.ControlLaw;
import dev.reprise.internal.formatone.Pins;
import dev.reprise.internal.image.Signal;
import dev.reprise.internal.law.Job;
import java.util.Arrays;
import java.util.function.Supplier;

/**
 * Holds each delivered job against a fault-free execution of its own inputs. The reference is an instance that was never
 * rewritten, and its state advances only with delivered jobs.
 */
public final class Judge<L extends ControlLaw> {
    private final Supplier<L> factory;
    private final Pins inputs;
    private final Pins outputs;
    private final Job job;
    private final long[] expected;
    private final long[] actual;
    private L reference;

    private String lastError = "";

    public Judge(Supplier<L> factory) {
        this.factory = factory;
        reference = factory.get();
        inputs = Pins.inputsOf(reference);
        outputs = Pins.outputsOf(reference);
        job = new Job(inputs.words());
        expected = new long[outputs.words()];
        actual = new long[outputs.words()];
    }

    public Pins inputs() {
        return inputs;
    }

    /** The task is back in its initial state. */
    public void reset() {
        reference = factory.get();
    }

    /** Whether the outputs that reached the actuator are right, bit for bit. */
    public boolean judge(L port, Job delivered) {
        job.copyFrom(delivered);
        inputs.write(reference, job.inputs, 0);
        try {
            for (job.step = 0; job.step < reference.steps(); job.step++) {
                reference.step(job);
                if (!reference.accept(job)) {
                    return wrong("a fault-free run fails its acceptance test");
                }
            }
        } catch (RuntimeException e) {
            return wrong("a fault-free run throws " + e);
        }
        outputs.read(reference, expected, 0);
        outputs.read(port, actual, 0);
        int word = Arrays.mismatch(expected, actual);
        if (word < 0) {
            return true;
        }
        Signal signal = outputs.signals().get(word);
        return wrong('`' + signal.name() + "` is " + signal.format(actual[word]) + ", and should be "
                + signal.format(expected[word]));
    }

    /** What was wrong with the last job that was. */
    public String lastError() {
        return lastError;
    }

    private boolean wrong(String error) {

        lastError = error;
        return false;
    }
}
