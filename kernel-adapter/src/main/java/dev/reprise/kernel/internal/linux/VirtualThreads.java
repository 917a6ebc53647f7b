package dev.reprise.kernel.internal.linux;

/** Tells virtual threads, on the JDKs that have them. Pinning one would pin a carrier, which it may leave at any time. */
public final class VirtualThreads {
    private static final Class<?> TYPE = find();

    private VirtualThreads() {}

    public static boolean isCaller() {
        return TYPE.isInstance(Thread.currentThread());
    }

    private static Class<?> find() {
        try {
            return Class.forName("java.lang.BaseVirtualThread", false, null);
        } catch (ClassNotFoundException e) {
            return Void.class;
        }
    }
}
