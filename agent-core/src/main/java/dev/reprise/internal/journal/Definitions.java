package dev.reprise.internal.journal;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.state.image.Constant;
import dev.reprise.internal.state.image.Dictionary;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Type;
import dev.reprise.internal.state.replica.JobInputs;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Puts the types and the constants that images name into each segment, once, before the first record that needs them. The task's thread
 * only says which constants those are, so a large one costs it nothing. The drain thread only.
 */
public final class Definitions {
    private final RunHeader run;
    private final RecordSink sink;
    private final RecordWriter out = new RecordWriter(256);
    /** By task: how many of its types the segment has, and which constants. */
    private final int[] types;

    private final List<Set<Long>> constants;

    /** By task: what its latest record needed. Another thread's snapshot may begin a segment before that record comes. */
    private final List<Set<Long>> needed;

    private final BitSet served = new BitSet();

    Definitions(RunHeader run, RecordSink sink) {
        this.run = run;
        this.sink = sink;
        types = new int[run.tasks().size()];
        constants = Stream.<Set<Long>>generate(HashSet::new).limit(types.length).toList();
        needed = Stream.<Set<Long>>generate(LinkedHashSet::new)
                .limit(types.length)
                .toList();
    }

    public static void writeType(Type type, RecordWriter out) {
        out.text(type.name).put(type.form.ordinal()).signals(type.primitives).texts(type.references);
    }

    /** @throws IllegalArgumentException if the record is malformed */
    public static Type readType(RecordReader in) {
        return new Type(in.text(), in.oneOf(Type.Form.values()), in.signals(), in.texts());
    }

    /** @throws IllegalArgumentException if the record is malformed, or its seal is broken */
    public static Constant readConstant(RecordReader in, Dictionary dictionary) {
        return new Constant(in.word(), Image.of(dictionary, 0, in.sealed()));
    }

    /** A new segment has begun with its header. */
    void restart() {
        Arrays.fill(types, 0);
        constants.forEach(Set::clear);
        for (int task = 0; task < types.length; task++) {
            writeTypes(task);
            for (long id : needed.get(task)) {
                write(task, id);
            }
            for (JobInputs job : stateOf(task).lessons()) {
                int subject = task;
                Optional.ofNullable(job.objects)
                        .ifPresent(image -> image.constants().forEach(constant -> write(subject, constant)));
            }
        }
    }

    /** Writes what must come before a task's record with an image in it. */
    void precede(int task) {
        served.set(task);
        writeTypes(task);
    }

    /** Writes whatever types a task has met since the last call. */
    private void writeTypes(int task) {
        List<Type> all = stateOf(task).dictionary().types();
        for (; types[task] < all.size(); types[task]++) {
            Type type = all.get(types[task]);
            writeType(type, out.start(RecordType.TYPE, task));
            sink.offer(out.words(), out.length());
        }
    }

    /** Takes a {@link RecordType#NEEDS}. */
    void writeConstants(long[] record, int length) {
        int task = RecordType.subject(record[0]);
        if (served.get(task)) {
            served.clear(task);
            needed.get(task).clear();
        }
        for (int i = 1; i < length; i++) {
            needed.get(task).add(record[i]);
            write(task, record[i]);
        }
    }

    private void write(int task, long id) {
        Constant constant = constants.get(task).contains(id)
                ? null
                : stateOf(task).dictionary().constant(id);
        if (constant != null) {
            write(task, constant);
        }
    }

    private void write(int task, Constant constant) {
        if (constants.get(task).add(constant.id)) {
            constant.content.constants().forEach(nested -> write(task, nested));
            writeTypes(task);
            out.start(RecordType.CONSTANT, task).put(constant.id).sealedImage(constant.content);
            sink.offer(out.words(), out.length());
        }
    }

    private StateHeader stateOf(int task) {
        return requireNonNull(run.tasks().get(task).state());
    }
}
