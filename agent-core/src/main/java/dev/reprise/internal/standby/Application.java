package dev.reprise.internal.standby;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.journal.Definitions;
import dev.reprise.internal.journal.RecordReader;
import dev.reprise.internal.journal.RecordWriter;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.journal.TaskHeader;
import dev.reprise.internal.state.image.Type;
import java.util.List;

/**
 * What a state file says of the program that made it, so that another version can watch that and map its state.
 *
 * @param run only its tasks count. Each has the types of its initial state in its dictionary
 */
public record Application(PairSignature signature, long takeoverNanos, RunHeader run) {
    static Application read(PairSignature signature, long[] words) {
        RecordReader in = RecordReader.of(words);
        long takeoverNanos = in.word();
        long[] header = in.sized();
        RunHeader run = RunHeader.read(new RecordReader().wrap(header, header.length));
        for (TaskHeader task : run.tasks()) {
            for (int left = in.count(); left > 0; left--) {
                requireNonNull(task.state()).dictionary().add(Definitions.readType(in));
            }
        }
        return new Application(signature, takeoverNanos, run);
    }

    /** All but the signature. */
    long[] words() {
        RecordWriter header = run.write();
        RecordWriter out =
                new RecordWriter(1024).put(takeoverNanos).put(header.length()).put(header.words(), 0, header.length());
        for (TaskHeader task : run.tasks()) {
            List<Type> types =
                    List.copyOf(requireNonNull(task.state()).dictionary().types());
            out.put(types.size());
            types.forEach(type -> Definitions.writeType(type, out));
        }
        return out.toArray();
    }

    List<String> taskNames() {
        return run.tasks().stream().map(TaskHeader::name).toList();
    }
}
