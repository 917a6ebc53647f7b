package dev.reprise.injection.internal.trial;

import static java.util.Objects.requireNonNull;

import dev.reprise.ControlLaw;
import dev.reprise.Tick;
import dev.reprise.injection.internal.access.InputCopy;
import dev.reprise.injection.internal.access.LawAccess;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Holds each delivered job against a fault-free execution of its own inputs. The judge copies those as {@code sense} leaves them, and
 * reads nothing of the agent's after that. The reference is an instance that was never rewritten, and its state advances only with
 * delivered jobs.
 */
@SuppressWarnings("ReferenceEquality")
public final class Judge<L extends ControlLaw> {
    private final Supplier<? extends ControlLaw> factory;
    private final LawAccess access;
    private ControlLaw reference;
    private @Nullable L sensing;
    private @Nullable InputCopy inputs;
    private String lastError = "";

    /** For a law whose signals are all plain. */
    public Judge(Supplier<L> factory) {
        this(factory, LawAccess.of(factory));
    }

    /** @param factory makes the reference */
    public Judge(Supplier<? extends ControlLaw> factory, LawAccess access) {
        this.factory = access.timed(factory);
        this.access = access;
        reference = this.factory.get();
    }

    /** The task is back in its initial state. */
    public void reset() {
        reference = factory.get();
        if (inputs != null) {
            inputs.reset();
        }
    }

    /** Stands in for a task's {@code sense}: calls the real one, and copies what it wrote. */
    public void sense(L law, Tick tick, Consumer<L> sense) {
        if (inputs == null || sensing != law) {
            sensing = law;
            inputs = access.inputsOf(law);
        }
        sense.accept(law);
        inputs.take(tick);
    }

    /** Whether the outputs that reached the actuator are right, bit for bit. */
    public boolean judge(L actuated) {
        return advance() && isLatest(actuated);
    }

    /** Whether an instance has the outputs of the last job that the task has kept, bit for bit. */
    boolean isLatest(Object outputs) {
        return access.wrongOutput(outputs, reference).map(this::wrong).orElse(true);
    }

    /** Whether the payload of a frame that the receiver accepted is right, bit for bit. */
    boolean judge(ByteBuffer payload) {
        return advance()
                && (access.payloadOf(reference).equals(payload) || wrong("its frame is not that of a fault-free run"));
    }

    /** Runs the reference for a job that the task has kept. False if that fails. */
    boolean advance() {
        InputCopy job = requireNonNull(inputs);
        job.giveTo(reference);
        try {
            for (int step = 0; step < reference.steps(); step++) {
                if (!access.step(reference, job.at(step))) {
                    return wrong("a fault-free run fails its acceptance test");
                }
            }
        } catch (RuntimeException e) {
            return wrong("a fault-free run throws " + e);
        }
        return true;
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
