package dev.reprise.kernel.internal.linux;

import com.sun.jna.Memory;
import java.util.BitSet;

/** A set of logical processors that a thread can be confined to. */
public final class Affinity {
    /** Enough for the kernel's largest configuration, 8192 processors. */
    private static final int BYTES = 1024;

    private final Memory mask = new Memory(BYTES);

    private Affinity() {
        mask.clear();
    }

    /** Where the calling thread may run now. A container's CPU set shows here. */
    public static Affinity ofThisThread() {
        Affinity affinity = new Affinity();
        if (Libc.sched_getaffinity(0, BYTES, affinity.mask) != 0) {
            throw new IllegalStateException("sched_getaffinity failed");
        }
        return affinity;
    }

    public static Affinity of(int processor) {
        Affinity affinity = new Affinity();
        affinity.mask.setByte(processor / Byte.SIZE, (byte) (1 << processor % Byte.SIZE));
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
        return Libc.sched_setaffinity(0, BYTES, mask) == 0;
    }
}
