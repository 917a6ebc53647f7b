package dev.reprise.internal.standby.peer;

import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;

/**
 * The file in which the processes of one standby directory meet. Any thread.
 *
 * <pre>| scope | the active process | ... | its beat | ... | its pulse | ... | when a standby last looked |</pre>
 *
 * One compare-and-set elects the active process. The beat comes from its task's thread, and the pulse from its other threads. Each
 * process holds a shared lock on one byte for as long as it takes part, so one that can lock that byte alone has no peer.
 */
public final class PairFile implements AutoCloseable {
    /** In place of an identity: no process is active. */
    public static final long NOBODY = 0;

    // Words with different writers lie in different cache lines.
    private static final int SCOPE = 0;
    private static final int ACTIVE = 8;
    private static final int BEAT = 128;
    private static final int PULSE = 256;
    private static final int STANDBY = 384;
    private static final int BYTES = 512;

    // Beyond the contents, since Windows keeps other processes from bytes that are locked.
    private static final int JOINING = BYTES;
    private static final int MEMBER = BYTES + 1;

    private static final long JOIN_PATIENCE_NANOS = 10_000_000_000L;
    private static final long STANDBY_FORGOTTEN_NANOS = 1_000_000_000;
    private static final VarHandle WORD = MethodHandles.byteBufferViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    /** Closing any channel on a file drops the process's locks on it, so a second agent here must not open one. */
    private static final Set<Path> OPEN_HERE = ConcurrentHashMap.newKeySet();

    private final Path file;
    private final FileChannel channel;
    private final FileLock joining;
    private final ByteBuffer words;
    private final boolean alone;

    private PairFile(Path file, FileChannel channel) throws IOException {
        this.file = file;
        this.channel = channel;
        joining = awaitTurn();
        try (FileLock sole = channel.tryLock(MEMBER, 1, false)) {
            alone = sole != null;
        }
        channel.lock(MEMBER, 1, true);
        if (channel.size() < BYTES) {
            // Written out, since a mapped hole on a full disk fails only when it is used.
            channel.write(ByteBuffer.allocate(BYTES), 0);
        }
        words = channel.map(FileChannel.MapMode.READ_WRITE, 0, BYTES);
        long scope = ProcessScope.scope();
        if (read(SCOPE) != scope && !alone) {
            throw new IllegalStateException("the other process in " + file.getParent()
                    + " runs as another user, in another container or on another machine, so neither could stop the other;"
                    + " run both alike");
        } else if (read(SCOPE) != scope) {
            write(ACTIVE, NOBODY);
            write(STANDBY, 0);
            write(SCOPE, scope);
        }
    }

    /**
     * Takes part in a directory. No other process can until {@link #joined}.
     *
     * @throws IllegalStateException if this process takes part already, or could not stop the one that does
     */
    public static PairFile join(Path directory) throws IOException {
        Path file = directory.toRealPath().resolve("pair");
        if (!OPEN_HERE.add(file)) {
            throw new IllegalStateException("another agent in this process has the standby directory " + directory
                    + "; close it, or start this one in a process of its own");
        }
        FileChannel channel = null;
        try {
            channel = FileChannel.open(
                    file, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
            return new PairFile(file, channel);
        } catch (IOException | RuntimeException | Error e) {
            if (channel != null) {
                channel.close();
            }
            OPEN_HERE.remove(file);
            throw e;
        }
    }

    /** Whether no other process took part when this one joined. */
    public boolean wasAlone() {
        return alone;
    }

    /** Lets the next process join. */
    public void joined() throws IOException {
        joining.release();
    }

    /** The identity of the active process, or {@link #NOBODY}. */
    public long active() {
        return read(ACTIVE);
    }

    /** Makes a process the active one, unless another has been elected since {@code last} was. */
    public boolean elect(long last, long next) {
        boolean won = WORD.compareAndSet(words, ACTIVE, last, next);
        if (won) {
            write(BEAT, 0);
        }
        return won;
    }

    /** How many jobs the active process has come through. */
    public long beat() {
        return read(BEAT);
    }

    public void beat(long jobs) {
        write(BEAT, jobs);
    }

    /** A number that changes while the active process runs at all. */
    public long pulse() {
        return read(PULSE);
    }

    public void showActive() {
        write(PULSE, System.nanoTime());
    }

    public void showStandby() {
        write(STANDBY, System.nanoTime());
    }

    /** For a standby that leaves, or becomes active. Any other shows itself again at its next look. */
    public void forgetStandby() {
        write(STANDBY, 0);
    }

    /** Whether a standby has looked within the last second. */
    public boolean hasStandby() {
        long lookedAt = read(STANDBY);
        return lookedAt != 0 && System.nanoTime() - lookedAt < STANDBY_FORGOTTEN_NANOS;
    }

    @Override
    public void close() throws IOException {
        try {
            channel.close();
        } finally {
            OPEN_HERE.remove(file);
        }
    }

    private FileLock awaitTurn() throws IOException {
        for (long start = System.nanoTime(); System.nanoTime() - start < JOIN_PATIENCE_NANOS; ) {
            FileLock turn = channel.tryLock(JOINING, 1, false);
            if (turn != null) {
                return turn;
            }
            LockSupport.parkNanos(1_000_000);
        }
        throw new IllegalStateException("another process has been joining the pair in " + file.getParent()
                + " for 10 s; it may be stopped, so end it");
    }

    private long read(int at) {
        return (long) WORD.getAcquire(words, at);
    }

    private void write(int at, long word) {
        WORD.setRelease(words, at, word);
    }
}
