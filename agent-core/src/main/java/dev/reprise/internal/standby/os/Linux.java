package dev.reprise.internal.standby.os;

import dev.reprise.internal.base.hash.Hashes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;

/** The system that this JVM runs on. Only on Linux can a process be seen to be dying, or found by its locks. */
public final class Linux implements OperatingSystem {
    private final long self = LinuxProcess.of(ProcessHandle.current()).identity;
    private final long boot = readBoot();
    private final long scope = Hashes.combine(
            boot,
            Hashes.of(String.join(
                    " ", ProcessHandle.current().info().user().orElse(""), namespace("pid"), namespace("time"))));

    @Override
    public long self() {
        return self;
    }

    @Override
    public long boot() {
        return boot;
    }

    @Override
    public long scope() {
        return scope;
    }

    @Override
    public long nanoTime() {
        return System.nanoTime();
    }

    @Override
    public long wallClockMillis() {
        return System.currentTimeMillis();
    }

    @Override
    public void sleep(long nanos) {
        LockSupport.parkNanos(nanos);
    }

    @Override
    public Peer peer(long identity) {
        return new LinuxProcess(identity);
    }

    @Override
    public PairDirectory claim(Path directory) throws IOException {
        if (self >>> 32 == 1) {
            throw new IllegalStateException(
                    "this is process 1, as in a container, so no standby could kill it or outlive it; start the container with --init, or run the JVM under a supervisor");
        }
        if (Files.exists(Path.of("/proc/self")) && Files.notExists(LockedFiles.LOCKS)) {
            throw new IllegalStateException(
                    "a pair needs /proc/locks, to find a process whose directory has been removed; leave ProcSubset=pid out of the unit");
        }
        return new LockedDirectory(directory, scope);
    }

    /**
     * For a process that is none of the pair.
     *
     * @throws IllegalArgumentException if that is no standby directory, or not this user's
     */
    public static Postings postingsOf(Path directory) throws IOException {
        if (!Files.isDirectory(directory)) {
            throw new IllegalArgumentException(directory
                    + (Files.exists(directory) ? " is a file; give the standby directory" : " does not exist"));
        }
        if (LockedDirectory.hasOwners(directory)
                && !(Files.isWritable(directory)
                        && Files.getOwner(directory).equals(LockedDirectory.ownerOfNewFile(directory)))) {
            throw new IllegalArgumentException(directory + " belongs to " + Files.getOwner(directory)
                    + ", who alone may see or change that pair; run this as that user");
        }
        return new PostingFiles(directory);
    }

    private static long readBoot() {
        try {
            return Hashes.of(
                    Files.readString(Path.of("/proc/sys/kernel/random/boot_id")).strip());
        } catch (IOException e) {
            return 0;
        }
    }

    private static String namespace(String kind) {
        try {
            return Files.readSymbolicLink(Path.of("/proc/self/ns", kind)).toString();
        } catch (IOException | UnsupportedOperationException e) {
            return "";
        }
    }
}
