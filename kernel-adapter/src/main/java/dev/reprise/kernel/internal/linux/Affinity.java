package dev.reprise.kernel.internal.linux;

import com.sun.jna.Memory;
import java.util.Arrays;
import java.util.BitSet;

/** A set of logical processors that a thread can be confined to. */
public final class Affinity {
    /** Enough for the kernel's largest configuration, 8192 processors. */
    private static final int BYTES = 1024;

    private final Memory mask = new Memory(BYTES);

    Affinity() {
        mask.clear();
    }

    /** Where the calling thread may run now. A container's CPU set shows here. */
    public static Affinity ofThisThread() {
        return ofThread(0);
    }

    /** Where the process's first thread may run, in which the java launcher runs no Java code. */
    static Affinity ofProcess() {
        return ofThread((int) ProcessHandle.current().pid());
    }

    private static Affinity ofThread(int thread) {
        Affinity affinity = new Affinity();
        if (!affinity.read(thread)) {
            throw new IllegalStateException("sched_getaffinity failed");
        }
        return affinity;
    }

    public static Affinity of(int... processors) {
        BitSet set = new BitSet();
        Arrays.stream(processors).forEach(set::set);
        byte[] bytes = set.toByteArray();
        Affinity affinity = new Affinity();
        affinity.mask.write(0, bytes, 0, bytes.length);
        return affinity;
    }

    /** The processor that the calling thread is on. */
    public static int current() {
        return Libc.sched_getcpu();
    }

    public int[] processors() {
        return BitSet.valueOf(mask.getByteArray(0, BYTES)).stream().toArray();
    }

    /** Confines the calling thread, which moves before this returns. */
    public boolean apply() {
        return applyTo(0);
    }

    /** Confines the thread that the kernel knows by this id, or with 0 the caller. */
    boolean applyTo(int thread) {
        return Libc.sched_setaffinity(thread, BYTES, mask) == 0;
    }

    /** Becomes the set of the thread with this id. */
    boolean read(int thread) {
        return Libc.sched_getaffinity(thread, BYTES, mask) == 0;
    }
}
