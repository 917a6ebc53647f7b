package dev.reprise.injection.internal.live;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.util.function.BooleanSupplier;

/** Stops a thread of another process for a moment, and flips a bit of one of its registers. Linux on x86-64. One thread at a time. */
final class Tracer {
    private static final int GET_GENERAL = 12;
    private static final int SET_GENERAL = 13;
    private static final int GET_FLOATING = 14;
    private static final int SET_FLOATING = 15;
    private static final int DETACH = 17;
    private static final int SEIZE = 0x4206;
    private static final int INTERRUPT = 0x4207;
    private static final int ANY_THREAD = 0x40000000;
    private static final int STOPPED = 0x7f;
    private static final int EVENT_STOP = 128;
    private static final int NO_SUCH_THREAD = 3;
    private static final int INTERRUPTED = 4;

    /** Among the general registers: the number of the system call that the thread is in, which is negative in none. */
    private static final int SYSTEM_CALL = 15 * Long.BYTES;

    private final Memory registers = new Memory(512);
    private final Memory status = new Memory(Integer.BYTES);

    private static final class Libc {
        static {
            Native.register(Libc.class, "c");
        }

        private Libc() {}

        static native long ptrace(long request, long thread, long address, long data);

        static native int waitpid(int thread, Pointer status, int options);

        static native String strerror(int error);
    }

    /** @throws IllegalArgumentException on any other system */
    static void requireSupport(String fault, String system, String architecture) {
        if (!system.equals("Linux") || !architecture.equals("amd64")) {
            throw new IllegalArgumentException("--fault " + fault
                    + " flips real bits in another process, which needs Linux on x86-64, but this is " + system + " on "
                    + architecture + "; the simulated faults run here");
        }
    }

    /**
     * False, with nothing changed, if the thread has ended, or was in the kernel, or the moment is not wanted.
     *
     * @param wanted is asked while the thread stands still
     * @throws IllegalStateException if the system does not allow it
     */
    boolean flip(int thread, Flip flip, BooleanSupplier wanted) {
        if (Libc.ptrace(SEIZE, thread, 0, 0) < 0) {
            int error = Native.getLastError();
            if (error == NO_SUCH_THREAD) {
                return false;
            }
            throw new IllegalStateException(
                    "the campaign may not trace the JVM that it started (" + Libc.strerror(error)
                            + "); kernel.yama.ptrace_scope must be 0 or 1, a container must allow ptrace, and no other tracer may be attached");
        }
        Libc.ptrace(INTERRUPT, thread, 0, 0);
        int stop = awaitStop(thread);
        // A signal may have stopped it first. The JVM needs every one of its own, so that is passed on.
        boolean ownStop = stop >>> 16 == EVENT_STOP;
        try {
            return ownStop
                    && transfer(GET_GENERAL, thread)
                    && registers.getLong(SYSTEM_CALL) < 0
                    && wanted.getAsBoolean()
                    && change(thread, flip);
        } finally {
            if ((stop & 0xff) == STOPPED && Libc.ptrace(DETACH, thread, 0, ownStop ? 0 : stop >>> 8 & 0xff) < 0) {
                // It has been killed meanwhile, and its process cannot end until its tracer has seen that.
                awaitStop(thread);
            }
        }
    }

    private boolean change(int thread, Flip flip) {
        if (!flip.isGeneral() && !transfer(GET_FLOATING, thread)) {
            return false;
        }
        registers.setByte(flip.offset(), (byte) (registers.getByte(flip.offset()) ^ 1 << flip.bit() % Byte.SIZE));
        return transfer(flip.isGeneral() ? SET_GENERAL : SET_FLOATING, thread);
    }

    private boolean transfer(int request, int thread) {
        return Libc.ptrace(request, thread, 0, Pointer.nativeValue(registers)) == 0;
    }

    /** Its status as {@code waitpid} gives it, or 0 if it is gone. */
    private int awaitStop(int thread) {
        while (Libc.waitpid(thread, status, ANY_THREAD) < 0) {
            if (Native.getLastError() != INTERRUPTED) {
                return 0;
            }
        }
        return status.getInt(0);
    }
}
