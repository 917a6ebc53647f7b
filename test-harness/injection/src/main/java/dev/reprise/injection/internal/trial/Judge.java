package dev.reprise.injection.internal.trial;

import dev.reprise.ControlLaw;
import dev.reprise.internal.image.Dictionary;
import dev.reprise.internal.image.Parts;
import dev.reprise.internal.image.Signal;
import dev.reprise.internal.law.Survey;
import dev.reprise.internal.replica.InputWriter;
import dev.reprise.internal.replica.JobInputs;
import dev.reprise.internal.state.Graph;
import dev.reprise.internal.state.Layout;
import dev.reprise.internal.state.Roles;
import dev.reprise.internal.state.SignalFields;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * Holds each delivered job against a fault-free execution of its own inputs. The reference is an instance that was never
 * rewritten, and its state advances only with delivered jobs.
 */
public final class Judge<L extends ControlLaw> {
    private final Supplier<L> factory;
    private final Layout layout;
    private final SignalFields outputs;
    private final JobInputs job;
    private final long[] expected;
    private final long[] actual;
    private L reference;
    private InputWriter inputs;
    private String lastError = "";

    /** For a law whose signals are all plain. */
    public Judge(Supplier<L> factory) {
        this(
                factory,
                new Survey(factory, Roles.USUAL, new Dictionary(), graph -> {})
                        .mapping()
                        .layout());
    }

    /** @param layout that of the agent's callbacks */
    public Judge(Supplier<L> factory, Layout layout) {
        this.factory = factory;
        this.layout = layout;
        outputs = layout.outputs;
        job = new JobInputs(layout.inputs.words());
        expected = new long[outputs.words()];
        actual = new long[outputs.words()];
        reference = factory.get();
        inputs = InputWriter.of(layout, reference);
    }

    public Layout layout() {
        return layout;
    }

    /** The task is back in its initial state. */
    public void reset() {
        reference = factory.get();
        inputs = InputWriter.of(layout, reference);
    }

    /** Whether the outputs that reached the actuator are right, bit for bit. */
    public boolean judge(L port, JobInputs delivered) {
        job.copyFrom(delivered);
        inputs.write(delivered);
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
            return !outputs.hasObjects() || haveSameObjects(port);
        }
        Signal signal = outputs.signals().get(word);
        return wrong('`' + signal.name() + "` is " + signal.format(actual[word]) + ", and should be "
                + signal.format(expected[word]));
    }

    private boolean haveSameObjects(L port) {
        Graph right = layout.outputsOf(reference);
        Graph given = layout.outputsOf(port);
        if (right.capture() && given.capture() && right.image().sameAs(given.image())) {
            return true;
        }
        List<String> wanted = lines(right);
        List<String> found = lines(given);
        return wanted.equals(found)
                || wrong(found.stream()
                                .filter(line -> !wanted.contains(line))
                                .findFirst()
                                .orElse("a part is missing") + ", where a fault-free run has "
                        + wanted.stream()
                                .filter(line -> !found.contains(line))
                                .findFirst()
                                .orElse("no such part"));
    }

    private static List<String> lines(Graph outputs) {
        return Parts.ofSignals(outputs.image()).stream()
                .map(part -> '`' + part.name() + "` is " + part.format())
                .toList();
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
