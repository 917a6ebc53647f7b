package dev.reprise.internal.standby.os;

import java.io.File;
import java.time.Instant;
import java.util.Optional;

/**
 * A process, by an identity that another with the same id does not have. One thread at a time.
 *
 * <pre>| its id: 32 bits | when it started: 32 bits |</pre>
 *
 * A killed JVM keeps its id, its files and its locks while the kernel frees its memory, which takes tens of milliseconds. On Linux its
 * threads show much sooner that they will never run again. Elsewhere, only its end does.
 */
final class LinuxProcess implements Peer {
    private static final boolean HAS_PROC = new File("/proc/self/task").isDirectory();

    final long identity;
    private final File threads;
    private final File leader;
    private final ProcStat stat = new ProcStat();

    LinuxProcess(long identity) {
        this.identity = identity;
        threads = new File(new File("/proc", Long.toString(pid())), "task");
        leader = statOf(Long.toString(pid()));
    }

    /** @throws IllegalStateException if the system does not tell when it started */
    static LinuxProcess of(ProcessHandle process) {
        LinuxProcess unknown = new LinuxProcess(process.pid() << 32);
        long start = unknown.start();
        if (start < 0) {
            throw new IllegalStateException("a standby pair must know when process " + process.pid()
                    + " started, and this system does not tell; on Linux, mount /proc");
        }
        return new LinuxProcess(unknown.identity | Integer.toUnsignedLong((int) start));
    }

    long pid() {
        return identity >>> 32;
    }

    @Override
    public boolean cannotRun() {
        if (!exists()) {
            return true;
        } else if (!HAS_PROC || !stat.isExiting()) {
            return false;
        }
        long count = stat.threads();
        String[] ids = threads.list();
        // A listing can miss a thread while others end. A dying process starts none, so one of the right length is
        // whole.
        if (ids == null || ids.length != count) {
            return false;
        }
        for (String id : ids) {
            if (stat.read(statOf(id)) && !stat.isExiting()) {
                return false;
            }
        }
        return true;
    }

    /** The last of its threads closes them. */
    @Override
    public boolean hasEnded() {
        return !exists() || (HAS_PROC && stat.isZombie() && stat.threads() <= 1);
    }

    /** Sends SIGKILL, unless its id has gone to another process. */
    @Override
    public void kill() {
        // The handle first. It kills only the process that it was made for, so the check covers that.
        Optional<ProcessHandle> handle = ProcessHandle.of(pid());
        if (handle.isPresent() && exists()) {
            handle.get().destroyForcibly();
        }
    }

    private boolean exists() {
        long start = start();
        return start >= 0 && (int) start == (int) identity;
    }

    private long start() {
        if (HAS_PROC) {
            return stat.read(leader) ? stat.start() : -1;
        }
        return ProcessHandle.of(pid())
                .flatMap(process -> process.info().startInstant())
                .map(Instant::toEpochMilli)
                .orElse(-1L);
    }

    private File statOf(String thread) {
        return new File(new File(threads, thread), "stat");
    }
}
