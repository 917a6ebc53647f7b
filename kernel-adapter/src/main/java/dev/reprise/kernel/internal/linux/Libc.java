package dev.reprise.kernel.internal.linux;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import org.jspecify.annotations.Nullable;

/** The C library, by JNA's direct mapping, which allocates nothing on a call. A process id of 0 is the calling thread. */
@SuppressWarnings("checkstyle:MethodName")
final class Libc {
    static {
        Native.register(Libc.class, "c");
    }

    private Libc() {}

    // The size is a size_t. An int fills that register on every ABI that Java runs on, and a long would not.
    static native int sched_getaffinity(int pid, int bytes, Pointer mask);

    static native int sched_setaffinity(int pid, int bytes, Pointer mask);

    static native int sched_getcpu();

    static native int sched_setscheduler(int pid, int policy, Pointer parameters);

    static native int sched_getscheduler(int pid);

    static native int mlockall(int flags);

    /** It takes and gives longs, of which the kernel uses only the low halves in these calls. */
    static native int syscall(int number, int pid, int value, @Nullable Pointer pointer);

    static native int socket(int domain, int type, int protocol);

    static native int sendto(int socket, byte[] message, int bytes, int flags, byte[] address, int addressBytes);

    static native int connect(int socket, byte[] address, int addressBytes);

    static native int close(int descriptor);

    static native String strerror(int error);
}
