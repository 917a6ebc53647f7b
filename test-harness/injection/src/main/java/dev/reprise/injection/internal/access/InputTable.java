package dev.reprise.injection.internal.access;

import dev.reprise.internal.state.replica.InputReader;
import dev.reprise.internal.state.replica.InputWriter;
import dev.reprise.internal.state.replica.JobInputs;
import dev.reprise.internal.state.replica.Mapping;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.function.LongConsumer;
import java.util.stream.Stream;

/** Inputs that rest on a job's number alone, so that processes which share no history give a law the same ones. The rows repeat. */
public final class InputTable {
    private final Mapping mapping;
    private final JobInputs[] rows;

    /** They stand for the world outside, so a flip in the heap must not change them. */
    private final JobInputs[] spares;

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
            rows[row].applySeal();
        }
        spares = Stream.of(rows).map(JobInputs::sealedCopy).toArray(JobInputs[]::new);
    }

    /** What writes a job's inputs into an instance, which must be new. */
    public LongConsumer writerFor(Object law) {
        InputWriter writer = InputWriter.of(mapping.callbacks(), law);
        return job -> {
            int row = Math.floorMod(job, rows.length);
            writer.write(rows[row].isSound() ? rows[row] : spares[row]);
        };
    }
}
