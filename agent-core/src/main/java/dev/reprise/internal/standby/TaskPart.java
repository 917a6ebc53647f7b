package dev.reprise.internal.standby;

import dev.reprise.Task;
import dev.reprise.internal.base.hash.Seal;
import dev.reprise.internal.job.Handover;
import dev.reprise.internal.journal.Definitions;
import dev.reprise.internal.journal.RecordReader;
import dev.reprise.internal.journal.RecordWriter;
import dev.reprise.internal.state.commissioning.CommissionedLaw;
import dev.reprise.internal.state.image.Constant;
import dev.reprise.internal.state.image.Dictionary;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Records;
import dev.reprise.internal.state.image.Type;
import dev.reprise.internal.state.replica.JobInputs;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One task's entries in the state file. One thread at a time.
 *
 * <pre>
 * head          | stamp | the agent's time | the next job | when the last kept job started |
 * definitions   | a count, and the types | a count, and the constants that a new instance lacks |
 * body          | the image |
 * tail          | the last job's time | a count, and its plain inputs | a length, and the image of its other inputs |</pre>
 */
final class TaskPart {
    private static final int TIME = Timestamp.WORDS;
    private static final int NEXT_JOB = TIME + 1;
    private static final int KEPT_AT = TIME + 2;

    /** Room for the types, whatever the state-limit. */
    private static final int TYPE_WORDS = 1 << 15;

    private static final int USUAL_CONSTANTS = 64;

    private final Slots slots;
    private final Image initial;
    private final Dictionary dictionary;
    private final long[] head = new long[Slots.HEAD];
    private final RecordWriter tail;

    /** The constants of the entry that was read last, which a dictionary alone does not keep. */
    private final List<Constant> lastRead = new ArrayList<>();

    // What the definitions were last made for.
    private final RecordWriter definitions = new RecordWriter(1024);
    private final List<Constant> referred = new ArrayList<>(USUAL_CONSTANTS);
    private final List<Constant> defined = new ArrayList<>(USUAL_CONSTANTS);
    private boolean changed;
    private int types = -1;
    private int typeWords;
    private long definitionsSeal;

    /** @param timeNanos the agent's, at the stamp */
    record Saved(Timestamp stamp, long timeNanos, Handover handover) {}

    /** @param usualInputWords of the plain inputs and the others together */
    TaskPart(Slots slots, Image initial, int usualInputWords) {
        tail = new RecordWriter(3 + usualInputWords);
        this.slots = slots;
        this.initial = initial;
        dictionary = initial.dictionary;
        define();
    }

    /** Room for a state at its limit, as much again for the inputs, and tables that turn out to be state. */
    static StateFile.Size sizeFor(Task<?> task, CommissionedLaw commission) {
        long tables = commission.facts().initial().constants().stream()
                .distinct()
                .mapToLong(table -> table.content.length)
                .sum();
        return new StateFile.Size(
                2 * task.stateLimit() / Long.BYTES
                        + tables
                        + TYPE_WORDS
                        + commission.mapping().inputs().words(),
                commission.mapping().layout().room.words() + 2048L);
    }

    /** False if it does not fit. */
    boolean write(long nextJob, long keptAt, long timeNanos, Image image, @Nullable JobInputs inputs) {
        Image objects = inputs == null ? null : inputs.objects;
        int count = refer(objects, refer(image, 0));
        if (changed || count != referred.size() || types != dictionary.types().size()) {
            while (referred.size() > count) {
                referred.remove(referred.size() - 1);
            }
            define();
        }
        tail.clear();
        if (inputs != null) {
            tail.put(inputs.timeNanos)
                    .put(inputs.inputs.length)
                    .put(inputs.inputs, 0, inputs.inputs.length)
                    .image(objects);
        }
        Timestamp.writeNow(head);
        head[TIME] = timeNanos;
        head[NEXT_JOB] = nextJob;
        head[KEPT_AT] = keptAt;
        return slots.write(head, definitions, definitionsSeal, image.words, image.length, image.sealed, tail);
    }

    /**
     * Null if nothing has been written. The task's dictionary learns what the entry defines.
     *
     * @throws IllegalArgumentException if it cannot be used
     */
    @Nullable
    Saved read() {
        Slots.Entry entry = slots.read();
        if (entry == null) {
            return null;
        }
        RecordReader in = new RecordReader().wrap(entry.definitions(), entry.definitions().length);
        for (long left = entry.definitions()[0]; left > 0; left--) {
            dictionary.add(Definitions.readType(in));
        }
        lastRead.clear();
        for (int left = in.count(); left > 0; left--) {
            long id = in.word();
            long[] content = in.sized();
            Constant known = dictionary.constant(id);
            lastRead.add(known == null ? dictionary.add(new Constant(id, imageOf(0, content))) : known);
        }
        Image image = imageOf(initial.head, entry.body());
        JobInputs inputs = entry.tail().length == 0 ? null : inputsIn(entry.tail());

        long[] words = entry.head();
        return new Saved(
                Timestamp.read(words), words[TIME], new Handover(words[NEXT_JOB], words[KEPT_AT], image, inputs));
    }

    void clear() {
        slots.clear();
    }

    private JobInputs inputsIn(long[] words) {
        RecordReader in = new RecordReader().wrap(words, words.length);
        JobInputs inputs = new JobInputs(in.count());
        in.into(inputs.inputs);
        inputs.timeNanos = words[0];
        long[] objects = in.sized();
        if (objects.length > 0) {
            inputs.objects = imageOf(0, objects);
            // Each goes into the object that a new instance has in its place, which the application may hold.
            inputs.origins =
                    IntStream.range(0, Records.of(inputs.objects).count()).toArray();
        }
        return inputs;
    }

    /** With all that a capture would have noted. */
    private Image imageOf(int headWords, long[] words) {
        Image image = Image.of(dictionary, headWords, words);
        Records records = Records.of(image);
        image.unordered = records.unordered();
        for (int record = 0; record < records.count(); record++) {
            Constant constant = records.type(record).equals(Type.CONSTANT)
                    ? dictionary.constant(words[records.start(record) + 1])
                    : null;
            if (constant != null) {
                image.refersTo(constant);
            }
        }
        image.applySeal();
        return image;
    }

    /** Lists an image's constants from a place on, and returns the next place. */
    @SuppressWarnings("ReferenceEquality")
    private int refer(@Nullable Image image, int from) {
        int count = image == null ? 0 : image.constants().size();
        for (int i = 0; image != null && i < count; i++) {
            Constant constant = image.constants().get(i);
            if (from + i == referred.size()) {
                referred.add(constant);
                changed = true;
            } else if (referred.get(from + i) != constant) {
                referred.set(from + i, constant);
                changed = true;
            }
        }
        return from + count;
    }

    private void define() {
        changed = false;
        List<Type> all = dictionary.types();
        if (types != all.size()) {
            types = all.size();
            definitions.clear();
            definitions.put(types);
            for (int i = 0; i < types; i++) {
                Definitions.writeType(all.get(i), definitions);
            }
            typeWords = definitions.length();
        }
        defined.clear();
        for (int i = 0; i < referred.size(); i++) {
            need(referred.get(i));
        }
        definitions.truncate(typeWords);
        definitions.put(defined.size());
        for (int i = 0; i < defined.size(); i++) {
            definitions.put(defined.get(i).id).image(defined.get(i).content);
        }
        definitionsSeal = Seal.of(definitions.words(), definitions.length());
    }

    /** Each comes after those that it refers to. */
    private void need(Constant constant) {
        if (!initial.constants().contains(constant) && !defined.contains(constant)) {
            for (int i = 0; i < constant.content.constants().size(); i++) {
                need(constant.content.constants().get(i));
            }
            defined.add(constant);
        }
    }
}
