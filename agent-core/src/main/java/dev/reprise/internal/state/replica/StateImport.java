package dev.reprise.internal.state.replica;

import dev.reprise.internal.state.image.Image;

/** Gives a task's replicas a state from another process, before any has run a job here. */
public final class StateImport {
    private StateImport() {}

    /** Makes a sealed image the verified state. False if a replica cannot be given it, and the replicas must then be reset. */
    public static boolean load(ReplicaSet replicas, Image image) {
        replicas.reset();
        replicas.slots.inherit(image);
        boolean loaded = true;
        for (int rest = replicas.all(); rest != 0 && loaded; rest &= rest - 1) {
            loaded = replicas.undo(ReplicaSlots.first(rest));
            // A SavedState is the user's code, which one core must not run for every replica.
            ReplicaSlot slot = replicas.slot(ReplicaSlots.first(rest));
            if (slot.hasSavedState()) {
                slot.become(ReplicaSlot.Contents.STALE);
            }
        }
        return loaded;
    }
}
