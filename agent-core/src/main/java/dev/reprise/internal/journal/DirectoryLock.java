package dev.reprise.internal.journal;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The lock that keeps a second writer out of a journal, in this process and in others. */
final class DirectoryLock implements AutoCloseable {
    /** Closing any channel on a file drops the process's lock on it, so a second agent here must not open one. */
    private static final Set<Path> LOCKED_HERE = ConcurrentHashMap.newKeySet();

    private final Path root;
    private @Nullable FileChannel channel;
    private @Nullable FileIdentity file;

    private DirectoryLock(Path root) {
        this.root = root;
    }

    /**
     * @param root a real path
     * @throws IllegalStateException if another agent holds it
     */
    static DirectoryLock take(Path root) throws IOException {
        DirectoryLock lock = new DirectoryLock(root);
        if (!LOCKED_HERE.add(root)) {
            throw lock.inUse();
        }
        try {
            lock.renew();
            return lock;
        } catch (IOException | RuntimeException | Error e) {
            lock.close();
            throw e;
        }
    }

    /** Whether another process would meet this lock. */
    boolean isInPlace() throws IOException {
        return file != null && file.isInPlace(0);
    }

    /** @throws IllegalStateException if another agent holds it */
    void renew() throws IOException {
        release();
        Path path = root.resolve("lock");
        channel = FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (channel.tryLock() == null) {
            throw inUse();
        }
        file = FileIdentity.of(path);
    }

    @Override
    public void close() throws IOException {
        try {
            release();
        } finally {
            LOCKED_HERE.remove(root);
        }
    }

    private void release() throws IOException {
        file = null;
        if (channel != null) {
            channel.close();
        }
    }

    private IllegalStateException inUse() {
        return new IllegalStateException(
                "another agent is writing the journal in " + root + "; close it, or give this one another directory");
    }
}
