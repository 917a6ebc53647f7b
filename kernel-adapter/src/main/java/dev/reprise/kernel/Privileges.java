package dev.reprise.kernel;

import dev.reprise.internal.host.Host;
import dev.reprise.kernel.internal.linux.LockedMemory;
import dev.reprise.kernel.internal.linux.Scheduling;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What the executive's thread got of what it asked for.
 *
 * @param knowsPriority whether the system will tell its priority
 * @param refused the rest in words, or null
 */
record Privileges(boolean knowsPriority, @Nullable String refused) {
    static Privileges ask(Host host, int priority, boolean lockMemory) {
        List<String> refused = new ArrayList<>();
        if (lockMemory && !onLinux(LockedMemory::lockFuture)) {
            refused.add((onLinux(LockedMemory::lockPresent)
                            ? "memory that is mapped from now on, as when the heap grows, "
                            : "memory ")
                    + "could not be locked, which needs Linux, and CAP_IPC_LOCK or an unlimited memlock limit");
        }
        // The watchdog's priority first, since a task that outranks it could starve it.
        if (priority > 0 && onLinux(() -> Scheduling.setPriority(priority + 1) && Scheduling.setPriority(priority))) {
            host.setUpWatchdog(() -> Scheduling.setPriority(priority + 1));
            // Below the task's thread where there is room, in case one shares its core and hangs.
            host.setUpWorkers(() -> Scheduling.setPriority(Math.max(1, priority - 1)));
        } else if (priority > 0) {
            refused.add("SCHED_FIFO was refused, which needs Linux, and CAP_SYS_NICE or an rtprio limit of "
                    + (priority + 1));
        }
        return new Privileges(
                onLinux(Scheduling::isPolicyKnown), refused.isEmpty() ? null : String.join("; ", refused));
    }

    /** Asked before each wait, since an operator can give a running thread a real-time priority. */
    boolean maySpin() {
        return knowsPriority && Scheduling.isTimeShared();
    }

    private static boolean onLinux(BooleanSupplier call) {
        try {
            return System.getProperty("os.name", "").equals("Linux") && call.getAsBoolean();
        } catch (LinkageError e) {
            return false;
        }
    }
}
