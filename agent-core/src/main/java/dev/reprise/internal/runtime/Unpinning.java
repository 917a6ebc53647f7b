package dev.reprise.internal.runtime;

/**
 * A new thread inherits its maker's pinning, and would then compete with the task for one core. Whoever pins threads in this JVM says here
 * how to undo that, since the maker may have been pinned by another agent, on another platform.
 */
public final class Unpinning {
    private static volatile Runnable way = () -> {};

    private Unpinning() {}

    public static void use(Runnable unpin) {
        way = unpin;
    }

    /** Drops any pinning of Reprise's that the calling thread has inherited. */
    public static void ofNewThread() {
        way.run();
    }
}
