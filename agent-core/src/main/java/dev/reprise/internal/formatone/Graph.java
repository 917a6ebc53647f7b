package dev.reprise.internal.formatone;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One instance of a law, seen through a layout. One thread at a time.
 *
 * <p>Most jobs change no reference, so a capture just reads the objects that the last walk found. Only when one of
 * their references has changed does it walk the graph again, to match shapes and find aliases.
 */
public final class Graph {
    private final Layout layout;
    private final Object law;
    private final Snapshot current;
    private final Identities identities;
    private final Loader loader;

    // What the last walk found: the objects that the sweep reads, and the others.
    private final @Nullable Object[] swept;
    private int sweptCount;
    private final Variant[] liveVariants;
    private final Object[] liveObjects;
    private int live;

    private long walks;
    private int unmapped = -1;

    public Graph(Layout layout, Object law) {
        this.layout = layout;
        this.law = law;
        current = new Snapshot(layout);
        identities = new Identities(layout.nodes.size());
        loader = new Loader(layout, identities);
        swept = new Object[1 + layout.sweep.size()];
        swept[0] = law;
        liveVariants = new Variant[layout.nodes.size()];
        liveObjects = new Object[layout.nodes.size()];
    }

    /** What the last capture found. The next overwrites it. */
    public Snapshot current() {
        return current;
    }

    /** Reads the instance into {@link #current}. False if it holds a class or length that the layout lacks. */
    public boolean capture() {
        long[] words = current.words;
        @Nullable Object[] references = current.references;
        if (references[Words.UNCHANGED] != null) {
            layout.sweep.read(swept, words, references);
            for (int i = 0; i < live; i++) {
                liveVariants[i].read(liveObjects[i], words, references);
            }
        }
        return references[Words.UNCHANGED] != null || walk();
    }

    /** The signal that names the path where the last capture failed. */
    public int unmappedSignal() {
        return unmapped;
    }

    /** Puts back this instance's own objects, and then their values. */
    public void restore(Snapshot snapshot) {
        restore(layout.root, snapshot);
    }

    /**
     * Gives the instance an image that another produced, shape included, and captures it. It keeps its own objects
     * where they fit, so it allocates only where the law did.
     *
     * @param values where to look for strings and other values that the image holds only as hashes
     * @return whether the instance now has that image
     */
    public boolean load(long[] image, @Nullable Object[] values) {
        loader.load(law, image, values);
        return holds(image);
    }

    /** Captures afresh, and tells whether that gave this image. The first word, the law's own class, may differ. */
    public boolean holds(long[] image) {
        current.references[Words.UNCHANGED] = null;
        return capture() && Arrays.mismatch(current.words, 1, image.length, image, 1, image.length) < 0;
    }

    /** As {@link #load(long[], Object[])}, from a snapshot of any instance other than {@link #current}. */
    public boolean load(Snapshot snapshot) {
        return load(snapshot.words, snapshot.references);
    }

    private void restore(Node node, Snapshot snapshot) {
        Variant variant = node.variantWith(snapshot.words[node.shapeWord]);
        Object object = snapshot.references[node.index];
        if (variant != null && object != null) {
            for (int i = 0; i < variant.children.size(); i++) {
                restore(variant.children.get(i), snapshot);
            }
            variant.write(object, snapshot.words, snapshot.references);
        }
    }

    private boolean walk() {
        Arrays.fill(current.words, 0);
        Arrays.fill(current.references, null);
        identities.clear();
        live = 0;
        sweptCount = 0;
        current.walk = walks++;
        current.references[layout.root.index] = law;
        boolean mapped = walk(layout.root);
        if (mapped) {
            layout.outputs.read(law, current.words, layout.firstOutput());
        }
        // The sweep needs every one of its objects. While one is missing, each capture is a walk.
        current.references[Words.UNCHANGED] = mapped && sweptCount == layout.sweep.size() ? law : null;
        return mapped;
    }

    private boolean walk(Node node) {
        Object object = current.references[node.index];
        if (object == null) {
            return true;
        }
        Variant variant = node.variantOf(object);
        Node original = variant == null || variant.owned() ? identities.claim(object, node) : null;
        if (original != null) {
            current.words[node.shapeWord] = original.aliasShape;
            return true;
        }
        if (variant == null) {
            unmapped = node.shapeWord;
            return false;
        }
        current.words[node.shapeWord] = variant.shape;
        variant.read(object, current.words, current.references);
        if (variant.sweepPlace > 0) {
            swept[variant.sweepPlace] = object;
            sweptCount++;
        } else if (variant.owned()) {
            liveVariants[live] = variant;
            liveObjects[live++] = object;
        }
        for (int i = 0; i < variant.children.size(); i++) {
            if (!walk(variant.children.get(i))) {
                return false;
            }
        }
        return true;
    }
}
