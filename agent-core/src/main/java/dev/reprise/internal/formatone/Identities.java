package dev.reprise.internal.formatone;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A map from an object to the node where a walk first met it. It never grows, and never allocates. */
final class Identities {
    private final @Nullable Object[] objects;
    private final @Nullable Node[] nodes;

    Identities(int capacity) {
        int size = Integer.highestOneBit(capacity) * 4;
        objects = new Object[size];
        nodes = new Node[size];
    }

    void clear() {
        Arrays.fill(objects, null);
    }

    /** Returns the node that holds the object already, or records this one and returns null. */
    @Nullable
    @SuppressWarnings("ReferenceEquality")
    Node claim(Object object, Node node) {
        int mask = objects.length - 1;
        int slot = System.identityHashCode(object) & mask;
        while (objects[slot] != null) {
            if (objects[slot] == object) {
                return nodes[slot];
            }
            slot = (slot + 1) & mask;
        }
        objects[slot] = object;
        nodes[slot] = node;
        return null;
    }
}
