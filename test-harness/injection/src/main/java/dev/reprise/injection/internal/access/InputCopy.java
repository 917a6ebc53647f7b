package dev.reprise.injection.internal.access;

import dev.reprise.Tick;
import dev.reprise.internal.state.graph.Layout;
import dev.reprise.internal.state.replica.InputReader;
import dev.reprise.internal.state.replica.InputWriter;
import dev.reprise.internal.state.replica.JobInputs;
import dev.reprise.internal.state.replica.Mapping;
import org.jspecify.annotations.Nullable;

/** A harness's own copy of each job's inputs, taken from what {@code sense} wrote, for an instance that no fault can reach. */
public final class InputCopy {
    private final Layout layout;
    private final InputReader reader;
    private final JobInputs job;
    private @Nullable Object receiver;
    private @Nullable InputWriter writer;

    /** @param layout the receiver's */
    InputCopy(Mapping mapping, Object sensing, Layout layout) {
        this.layout = layout;
        reader = new InputReader(mapping.callbacks(), sensing);
        job = mapping.newJob();
    }

    /** Takes the inputs as they are now, and the time of their job. */
    public void take(Tick tick) {
        job.number = tick.job();
        job.timeNanos = tick.timeNanos();
        job.elapsedNanos = tick.elapsedNanos();
        reader.read(job);
    }

    /** Gives the inputs to an instance that has been given those of every job since it was new. */
    @SuppressWarnings("ReferenceEquality")
    public void giveTo(Object law) {
        if (writer == null || receiver != law) {
            receiver = law;
            writer = InputWriter.of(layout, law);
        }
        if (!layout.inputs.events().isEmpty()) {
            // The agent has since put the events that it held before those of sense.
            reader.read(job);
        }
        writer.write(job);
        reader.kept();
    }

    /** The time of the job, for one of its steps. */
    public Tick at(int step) {
        job.step = step;
        return job;
    }

    /** The task is back in its initial state. */
    public void reset() {
        reader.reset();
    }
}
