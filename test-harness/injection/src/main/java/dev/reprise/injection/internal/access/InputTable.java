package dev.reprise.injection.internal.access;

import dev.reprise.internal.state.replica.InputReader;
import dev.reprise.internal.state.replica.InputWriter;
import dev.reprise.internal.state.replica.JobInputs;
import dev.reprise.internal.state.replica.Mapping;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.function.LongConsumer;

/** Inputs that rest on a job's number alone, so that processes which share no history give a law the same ones. The rows repeat. */
public final class InputTable {
    private final Mapping mapping;
    private final JobInputs[] rows;

    InputTable(Mapping mapping, Object source, IntConsumer fill, int count) {
        this.mapping = mapping;
        InputReader reader = new InputReader(mapping.callbacks(), source);
        rows = new JobInputs[count];
        for (int row = 0; row < count; row++) {
            fill.accept(row);
            rows[row] = mapping.newJob();
            reader.read(rows[row]);
            // Whichever row came before, each object is new and each plain array is written over.
            Arrays.fill(rows[row].origins, -1);
            rows[row].replacedArrays = 0;
        }
    }

    /** What writes a job's inputs into an instance, which must be new. */
    public LongConsumer writerFor(Object law) {
        InputWriter writer = InputWriter.of(mapping.callbacks(), law);
        return job -> writer.write(rows[Math.floorMod(job, rows.length)]);
    }
}
