package dev.reprise.injection.internal.access;

import dev.reprise.ControlLaw;
import dev.reprise.Task;
import dev.reprise.Tick;
import dev.reprise.internal.base.hash.Profile4;
import dev.reprise.internal.host.Host;
import dev.reprise.internal.state.commissioning.InputGenerator;
import dev.reprise.internal.state.commissioning.Survey;
import dev.reprise.internal.state.graph.FieldRoles;
import dev.reprise.internal.state.graph.Graph;
import dev.reprise.internal.state.graph.Layout;
import dev.reprise.internal.state.graph.SharedField;
import dev.reprise.internal.state.graph.SharedFields;
import dev.reprise.internal.state.graph.SignalFields;
import dev.reprise.internal.state.image.Dictionary;
import dev.reprise.internal.state.image.Digest;
import dev.reprise.internal.state.image.Part;
import dev.reprise.internal.state.image.Parts;
import dev.reprise.internal.state.image.Signal;
import dev.reprise.internal.state.replica.EventInputs;
import dev.reprise.internal.state.replica.Mapping;
import dev.reprise.internal.state.replica.Payload;
import java.lang.reflect.Modifier;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.function.LongConsumer;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;

/** Reads and writes the signals and the state of a law's instances, for a harness. It shares no data with any agent. */
public final class LawAccess {
    private final Mapping mapping;
    private final Layout layout;

    /** For the instance that no fault can reach. */
    private final Layout reference;

    LawAccess(Mapping mapping) {
        this(mapping, mapping.callbacks());
    }

    private LawAccess(Mapping mapping, Layout reference) {
        this.mapping = mapping;
        this.reference = reference;
        layout = mapping.callbacks();
    }

    /** For the law of a running agent's task. */
    public static LawAccess of(Host host, Task<?> task) {
        return new LawAccess(host.mapping(task));
    }

    /** For a law that has not been commissioned, and whose signals are all plain. */
    public static LawAccess of(Supplier<? extends ControlLaw> factory) {
        return new LawAccess(new Survey(factory, FieldRoles.USUAL, new Dictionary(), graph -> {}).mapping());
    }

    /** The same, where the instance that is right comes from this factory, and so may be of another loader's classes. */
    public LawAccess withReferenceFrom(Supplier<? extends ControlLaw> factory) {
        Layout other = new Survey(factory, layout.catalog.roles, layout.catalog.dictionary, graph -> {})
                .mapping()
                .layout();
        return new LawAccess(
                mapping,
                other.withTables(layout.tables).withRoom(layout.room).withLimit((long) layout.limit * Long.BYTES));
    }

    /** The replicas' class. */
    public Class<?> type() {
        return mapping.layout().catalog.law();
    }

    /** A factory whose constructors see the time that the replicas' do. */
    public <L> Supplier<L> timed(Supplier<L> factory) {
        return mapping.clock().around(factory);
    }

    /** One step of an instance that no agent runs, at its tick's time, and its acceptance test. */
    public boolean step(ControlLaw law, Tick tick) {
        return mapping.clock().step(law, tick);
    }

    /** The names of the classes whose code a step may run. */
    public Set<String> classes() {
        return shared().reach.codeHashes().keySet();
    }

    /** The objects in the static final fields that a step may read, by the fields' names. */
    public Map<String, Object> constants() {
        Map<String, Object> constants = new LinkedHashMap<>();
        for (SharedField place : shared().all()) {
            Object held = place.isWord() ? null : place.get();
            if (held != null
                    && Modifier.isFinal(Objects.requireNonNull(place.field()).getModifiers())) {
                constants.put(place.name(), held);
            }
        }
        return constants;
    }

    private SharedFields shared() {
        return new SharedFields(mapping.layout().catalog.law())
                .hold(mapping.layout().catalog.classes());
    }

    /** The replicas' static fields, as they are now. */
    public StaticState staticsOfReplicas() {
        return new StaticState(
                mapping.layout().catalog.law(), mapping.layout().catalog.classes());
    }

    /** Those of the instance that is right. */
    public StaticState staticsOfReference() {
        Class<?> law = reference.catalog.law();
        List<Class<?>> held = new ArrayList<>(reference.catalog.classes());
        for (Class<?> type : mapping.layout().catalog.classes()) {
            try {
                held.add(Class.forName(type.getName(), false, law.getClassLoader()));
            } catch (ClassNotFoundException e) {
                // A lambda has no name to be found by. Those of a new instance are there already.
            }
        }
        return new StaticState(law, held);
    }

    /** Writes each job's random inputs into a new instance, on which it must be called every time. */
    public <L> ObjIntConsumer<L> randomInputs(long seed) {
        return InputGenerator.random(layout, seed);
    }

    /** Copies inputs from the instance that {@code sense} writes, which it must not have written yet. */
    public InputCopy inputsOf(Object sensing) {
        return new InputCopy(mapping, sensing, reference);
    }

    /** Makes a writer of each job's inputs serve an instance that only the verified jobs reach. Those get the events of the jobs between them too. */
    public LongConsumer withHeldEvents(Object law, LongConsumer writer) {
        EventInputs events = new EventInputs(layout, law);
        long[] next = {0};
        return job -> {
            for (; next[0] <= job; next[0]++) {
                events.beforeSense(null);
                writer.accept(next[0]);
                events.afterSense();
            }
            events.kept();
        };
    }

    /** Empties the inputs of an instance that are events. */
    public void clearEvents(Object law) {
        new EventInputs(layout, law).beforeSense(null);
    }

    /** @param fill writes each row's inputs, in turn, into {@code source}, which must be new */
    public InputTable inputTable(Object source, IntConsumer fill, int rows) {
        return new InputTable(mapping, source, fill, rows);
    }

    /** What reads an instance's outputs as words that are the same in any process: the plain ones, and a hash of any others. It reuses its array. */
    public Supplier<long[]> outputWordsOf(Object law) {
        SignalFields plain = layout.outputs;
        Graph objects = plain.hasObjects() ? layout.outputsOf(law) : null;
        Digest digest = new Digest(layout.room.objects());
        long[] words = new long[plain.words() + (objects == null ? 0 : 1)];
        return () -> {
            plain.read(law, words, 0);
            if (objects != null) {
                words[plain.words()] = objects.capture() ? digest.portable(objects.image()) : 0;
            }
            return words;
        };
    }

    /** How the outputs of one instance differ from those of another that is right, bit for bit. */
    public Optional<String> wrongOutput(Object given, Object right) {
        SignalFields outputs = layout.outputs;
        long[] actual = new long[outputs.words()];
        long[] expected = new long[outputs.words()];
        outputs.read(given, actual, 0);
        reference.outputs.read(right, expected, 0);
        int word = Arrays.mismatch(expected, actual);
        if (word < 0) {
            return outputs.hasObjects()
                    ? wrongObject(layout.outputsOf(given), reference.outputsOf(right))
                    : Optional.empty();
        }
        Signal signal = outputs.signals().get(word);
        return Optional.of('`' + signal.name() + "` is " + signal.format(actual[word]) + ", and should be "
                + signal.format(expected[word]));
    }

    /** The payload that a frame of an instance's outputs has. */
    public ByteBuffer payloadOf(Object law) {
        long[] words = new long[layout.outputs.words()];
        layout.outputs.read(law, words, 0);
        Payload payload = new Payload(layout.outputs);
        ByteBuffer frame = ByteBuffer.allocate(Profile4.HEADER_BYTES + payload.bytes());
        payload.write(words, frame);
        return frame.position(Profile4.HEADER_BYTES);
    }

    /**
     * Flips one bit of any primitive that a replica's state has now, its tables included, and tells which.
     *
     * @param pick from 0 to 1
     */
    public Optional<String> flipBit(ControlLaw replica, double pick, int bit) {
        Graph view =
                mapping.layout().withTables(List.of()).withLimit(Long.MAX_VALUE).stateOf(replica, null);
        List<Part> parts = !view.capture()
                ? List.of()
                : Parts.ofState(view.image()).stream()
                        .filter(part -> part.signal().kind().bits() > 0
                                && !part.signal().isSetting())
                        .toList();
        if (parts.isEmpty()) {
            return Optional.empty();
        }
        Part part = parts.get((int) (pick * parts.size()));
        int flipped = bit % part.signal().kind().bits();
        view.image().words[part.place()] ^= 1L << flipped;
        view.loading().restore(view.current(), false);
        return Optional.of("bit " + flipped + " of `" + part.name() + '`');
    }

    private static Optional<String> wrongObject(Graph given, Graph right) {
        if (right.capture() && given.capture() && right.image().sameAs(given.image())) {
            return Optional.empty();
        }
        List<String> wanted = lines(right);
        List<String> found = lines(given);
        return wanted.equals(found)
                ? Optional.empty()
                : Optional.of(firstNotIn(wanted, found).orElse("a part is missing") + ", where a fault-free run has "
                        + firstNotIn(found, wanted).orElse("no such part"));
    }

    private static Optional<String> firstNotIn(List<String> others, List<String> lines) {
        return lines.stream().filter(line -> !others.contains(line)).findFirst();
    }

    private static List<String> lines(Graph outputs) {
        return Parts.ofSignals(outputs.image()).stream()
                .map(part -> '`' + part.name() + "` is " + part.format())
                .toList();
    }
}
