package dev.reprise.injection.internal.live;

import dev.reprise.ControlLaw;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.Tick;
import dev.reprise.frame.FrameReceiver;
import dev.reprise.injection.internal.access.LawAccess;
import dev.reprise.injection.internal.model.OneLaw;
import dev.reprise.injection.internal.model.Wiring;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.LongConsumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/**
 * What the struck processes and the judge each work out for themselves: the task, and every job's inputs.
 *
 * @param inputs gives what writes a job's inputs into a new instance
 */
record Script<L extends ControlLaw>(OneLaw<L> subject, LawAccess access, Function<L, LongConsumer> inputs) {
    static final int ROWS = 1_024;
    private static final Duration LEAST_HANG_TIMEOUT = Duration.ofMillis(100);

    /** The inputs are those of the first jobs of an unprotected run. */
    static <L extends ControlLaw> Script<L> of(OneLaw<L> subject, long seed, LawAccess access) {
        L law = subject.task().factory().get();
        ObjIntConsumer<L> drawn = access.randomInputs(seed);
        Wiring<L> plant = subject.plant() == null ? null : subject.plant().apply(seed);
        IntConsumer fill = plant == null
                ? row -> drawn.accept(law, row)
                : row -> {
                    if (row > 0) {
                        IntStream.range(0, law.steps())
                                .forEach(step -> law.step(
                                        Tick.of(row - 1L, step, subject.task().period())));
                        plant.actuate().accept(law);
                    }
                    plant.sense().accept(law);
                };
        return new Script<>(subject, access, access.inputTable(law, fill, ROWS)::writerFor);
    }

    /** With the hang timeout that an application has by default, since a simulation's is too short for a real machine. */
    static <L extends ControlLaw> Task.Builder<L> task(OneLaw<L> subject) {
        return subject.task().toBuilder().hangTimeout(patience(subject));
    }

    /** The default of the hang timeout, and of {@code takeover-after}. */
    static Duration patience(OneLaw<?> subject) {
        return Collections.max(List.of(subject.task().period().multipliedBy(3), LEAST_HANG_TIMEOUT));
    }

    static RecoveryAgent.Builder agent(Task<?> task) {
        return RecoveryAgent.builder().task(task);
    }

    boolean hasFrames() {
        return subject.task().frameId().isPresent();
    }

    Wire wire(Path directory) throws IOException {
        L law = subject.task().factory().get();
        return new Wire(
                directory.resolve("wire"),
                hasFrames()
                        ? FrameReceiver.HEADER_BYTES + access.payloadOf(law).remaining()
                        : Long.BYTES * access.outputWordsOf(law).get().length);
    }
}
