package dev.reprise.internal.state.graph;

import dev.reprise.internal.state.image.Dictionary;
import dev.reprise.internal.state.image.Image;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The shared fields that a law only reads, and that others may change: its inputs that no {@code sense} writes. Their image is of an array, which
 * has a row with a word for each field, and then each field's object. One thread at a time.
 */
public final class Tunables {
    /** 2 MiB. */
    private static final int MOST_WORDS = 1 << 18;

    /** Null where today's code lacks one that a journal has. */
    private final @Nullable SharedField[] fields;

    private final long[] words;
    private final long[] takenWords;
    private final @Nullable Object[] root;
    private final boolean hasObjects;
    private final Graph graph;
    private final Image taken;
    private @Nullable Snapshot present;
    private final AtomicLong version = new AtomicLong();

    Tunables(List<Optional<SharedField>> places, Catalog catalog) {
        fields = places.stream().map(place -> place.orElse(null)).toArray(SharedField[]::new);
        words = new long[fields.length];
        takenWords = new long[fields.length];
        root = new Object[1 + fields.length];
        root[0] = words;
        hasObjects = places.stream().flatMap(Optional::stream).anyMatch(field -> !field.isWord());
        graph = Graph.ofAnything(catalog, root);
        graph.limit(MOST_WORDS);
        taken = new Image(catalog.dictionary, 0, 0);
        if (!isEmpty()) {
            take();
        }
    }

    /** Those that a journal names, in today's classes. */
    public static Tunables named(List<Optional<SharedField>> places, Class<?> law, Dictionary dictionary) {
        Catalog catalog = new Catalog(law, FieldRoles.USUAL, dictionary);
        catalog.allowChangedClasses(note -> {});
        return new Tunables(places, catalog);
    }

    public boolean isEmpty() {
        return fields.length == 0;
    }

    public List<SharedField> fields() {
        return Stream.of(fields).flatMap(Stream::ofNullable).toList();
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
    public boolean haveChanged() {
        if (!hasObjects) {
            read();
            return !Arrays.equals(words, takenWords);
        }
        return !capture() || !graph.image().sameAs(taken);
    }

    /** Takes them as they are now, if they can be read. */
    public void take() {
        if (capture()) {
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
            graph.loading().load(image, own, List.of());
            for (int i = 0; i < fields.length; i++) {
                SharedField field = fields[i];
                if (field != null && !field.set(field.isWord() ? field.valueOf(words[i]) : root[1 + i])) {
                    throw Unloadable.lacks("way to write " + field.name());
                }
            }
        }
        take();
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
            if (field != null && field.isWord()) {
                words[i] = field.word();
            } else if (field != null) {
                root[1 + i] = field.get();
            }
        }
    }
}
