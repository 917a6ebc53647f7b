package dev.reprise.internal.cores;

import dev.reprise.Platform;

/**
 * Cores that the agent has found for itself, in a process that did not ask to have its threads pinned. A job starts on whichever core its thread is on,
 * and {@link #isOn} tells where a thread is, pinned or not. The agent releases a thread that it has had to move before any callback.
 */
public interface GuestPlatform extends Platform {
    /** The core that the calling thread is on, or -1 if that is none of {@link #cores}. It allocates nothing. */
    int presentCore();
}
