package dev.reprise.kernel.internal.linux;

import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import org.jspecify.annotations.Nullable;

/**
 * The system calls that not every C library passes on. musl's functions for a thread's policy always fail, and glibc has had
 * {@code gettid} only since 2.30. Their numbers differ between architectures.
 */
enum Syscall {
    GETTID(186, 224, 178),
    SCHED_SETSCHEDULER(144, 156, 119),
    SCHED_GETSCHEDULER(145, 157, 120);

    private final int number;

    Syscall(int x8664, int arm32AndX86, int generic) {
        number = switch (Platform.ARCH) {
            case "x86-64" -> x8664;
            case "x86", "arm", "armel" -> arm32AndX86;
            case "aarch64", "riscv64", "loongarch64" -> generic;
            default -> -1;
        };
    }

    /** Whether this architecture's number is known. If not, {@link #call} fails. */
    boolean isKnown() {
        return number >= 0;
    }

    /** Makes the call for the calling thread. Negative if it fails. */
    int call(int value, @Nullable Pointer pointer) {
        return callFor(0, value, pointer);
    }

    /** Makes the call for the thread with this id of the kernel's. */
    @SuppressWarnings("UnsafeFinalization") // An enum's constants live for good.
    int callFor(int thread, int value, @Nullable Pointer pointer) {
        return isKnown() ? Libc.syscall(number, thread, value, pointer) : -1;
    }
}
