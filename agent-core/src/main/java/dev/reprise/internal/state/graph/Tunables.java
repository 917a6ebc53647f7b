package dev.reprise.internal.state.graph;

import dev.reprise.internal.state.image.Dictionary;
import dev.reprise.internal.state.image.Image;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The shared fields that a law only reads, and that others may change: its inputs that no {@code sense} writes. Their image is of an array, which
 * has a row with a word for each field, and then each field's object. One thread at a time.
 */
public final class Tunables {
    /** 2 MiB. */
    private static final int MOST_WORDS = 1 << 18;

    /** Past so many, the objects that the fields no longer lead to are forgotten. */
    private static final int MOST_SPARED = 4096;

    private final SharedField[] fields;

    /** Those that hold what no image can, such as a lambda, with the objects that they were last seen to hold. */
    private final List<SharedField> opaque;

    private final @Nullable Object[] opaqueObjects;

    /** The fields that were null at first, and those that are no longer followed. */
    private final BitSet lateComers = new BitSet();

    private final BitSet dropped = new BitSet();

    /** That of the law's state. */
    private final @Nullable Catalog replicas;

    private final long[] words;
    private final long[] takenWords;
    private final @Nullable Object[] root;
    private final boolean hasObjects;
    private final Graph graph;
    private final Image taken;
    private @Nullable Snapshot present;
    private final AtomicLong version = new AtomicLong();

    Tunables(List<SharedField> places, List<SharedField> opaque, Catalog catalog, @Nullable Catalog replicas) {
        this.opaque = opaque;
        this.replicas = replicas;
        opaqueObjects = new Object[opaque.size()];
        fields = places.toArray(SharedField[]::new);
        words = new long[fields.length];
        takenWords = new long[fields.length];
        root = new Object[1 + fields.length];
        root[0] = words;
        hasObjects = places.stream().anyMatch(field -> !field.isWord());
        graph = Graph.ofAnything(catalog, root);
        graph.limit(MOST_WORDS);
        taken = new Image(catalog.dictionary, 0, 0);
        if (!isEmpty()) {
            take();
        }
        IntStream.range(0, fields.length)
                .filter(i -> root[1 + i] == null && !fields[i].isWord())
                .forEach(lateComers::set);
    }

    /** Those that a journal names, in today's classes. */
    public static Tunables named(List<SharedField> places, Class<?> law, Dictionary dictionary) {
        return new Tunables(places, List.of(), new Catalog(law, FieldRoles.USUAL, dictionary), null);
    }

    /** Of the objects in its image. */
    public Catalog catalog() {
        return graph.catalog;
    }

    public boolean isEmpty() {
        return fields.length == 0 && opaque.isEmpty();
    }

    /** Whether one is the date at which the law's clock starts. */
    public boolean haveEpoch() {
        return Arrays.stream(fields).anyMatch(field -> field.key().equals(SharedField.EPOCH));
    }

    public List<SharedField> fields() {
        return List.of(fields);
    }

    /** Their values, sealed when they were last taken. It has no words if there are none. */
    public Image image() {
        return taken;
    }

    /** A number that grows whenever they are taken. Any thread. */
    public long version() {
        return version.get();
    }

    /** Whether they are no longer as they were taken, or cannot be read. */
    @SuppressWarnings("ReferenceEquality")
    public boolean haveChanged() {
        for (int i = 0; i < opaqueObjects.length; i++) {
            if (opaque.get(i).get() != opaqueObjects[i]) {
                return true;
            }
        }
        if (!hasObjects) {
            read();
            return !Arrays.equals(words, takenWords);
        }
        return !capture() || !graph.image().sameAs(taken);
    }

    /** Takes them as they are now, if they can be read. */
    public void take() {
        for (int i = 0; i < opaqueObjects.length; i++) {
            opaqueObjects[i] = opaque.get(i).get();
        }
        if (capture()) {
            spareNewObjects();
            System.arraycopy(words, 0, takenWords, 0, words.length);
            taken.copyFrom(graph.image());
            taken.applySeal();
            version.incrementAndGet();
        }
    }

    /**
     * Gives the fields the values of an image, and takes those. Objects that can change are written in place.
     *
     * @throws Unloadable if that cannot be done
     */
    public void write(Image image) {
        if (capture() && !graph.image().sameAs(image)) {
            Snapshot own = present == null ? graph.newSnapshot() : present;
            present = own;
            own.copyFrom(graph.current());
            graph.loading().spareImmutables();
            graph.loading().load(image, own);
            for (int i = 0; i < fields.length; i++) {
                SharedField field = fields[i];
                // The other process may have stopped following it, and this one's own object must stay.
                boolean unknown = replicas != null && lateComers.get(i) && root[1 + i] == null;
                if (!unknown && !field.set(field.isWord() ? field.valueOf(words[i]) : root[1 + i])) {
                    throw Unloadable.lacks("way to write " + field.name());
                }
            }
        }
        take();
    }

    /**
     * Does some work with other values in the fields, and then puts those back that they had.
     *
     * @param trouble is told why some values could not be written
     */
    public <T> T with(Image values, Supplier<T> work, Consumer<RuntimeException> trouble) {
        if (isEmpty()) {
            return work.get();
        }
        take();
        Image own = taken.copy();
        try {
            write(values, trouble);
            return work.get();
        } finally {
            write(own, trouble);
        }
    }

    private void write(Image values, Consumer<RuntimeException> trouble) {
        try {
            write(values);
        } catch (RuntimeException e) {
            trouble.accept(e);
        }
    }

    /** Stops following one field that was null at first, such as a log, whose code commissioning never saw. Returns its name, or null if there is none. */
    public @Nullable String dropLateComer() {
        for (int i = lateComers.nextSetBit(0); i >= 0; i = lateComers.nextSetBit(i + 1)) {
            SharedField field = fields[i];
            if (root[1 + i] != null) {
                dropped.set(i);
                root[1 + i] = null;
                return field.name();
            }
        }
        return null;
    }

    /** A replica may keep a reference to one, and its undo must not write that. It allocates only when the program has made a new one. */
    private void spareNewObjects() {
        Set<Object> more = null;
        for (int record = 2; replicas != null && record < graph.current().count; record++) {
            Object object = graph.object(graph.current(), record);
            if (!graph.isImmutable(graph.current(), record)
                    && !replicas.shared.has(object)
                    && !replicas.foreign.contains(object)) {
                more = more == null ? Collections.newSetFromMap(new IdentityHashMap<>()) : more;
                more.add(object);
            }
        }
        if (more != null && replicas != null) {
            more.addAll(
                    replicas.foreign.size() < MOST_SPARED
                            ? replicas.foreign
                            : IntStream.range(2, graph.current().count)
                                    .mapToObj(record -> graph.object(graph.current(), record))
                                    .toList());
            replicas.foreign = more;
        }
    }

    /** Reading a collection throws if another thread is changing it. */
    private boolean capture() {
        read();
        try {
            return graph.capture();
        } catch (RuntimeException e) {
            return false;
        }
    }

    private void read() {
        for (int i = 0; i < fields.length; i++) {
            SharedField field = fields[i];
            if (field.isWord()) {
                words[i] = field.word();
            } else if (!dropped.get(i)) {
                root[1 + i] = field.get();
            }
        }
    }
}
