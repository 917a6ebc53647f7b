package dev.reprise.internal.standby.os;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * A directory's two files. Each process that takes part holds a shared lock on one byte of {@code pair}, so one that can lock that byte alone
 * has no peer there. It also locks the directory's marks, which Linux lists even for a file that has been removed.
 */
final class LockedFiles implements PairFiles {
    // Beyond the words, since Windows keeps other processes from bytes that are locked. Every release uses these two.
    private static final int JOINING = PAIR_WORDS * Long.BYTES;
    private static final int MEMBER = JOINING + 1;

    static final Path LOCKS = Path.of("/proc/locks");
    private static final int ZEROS_BYTES = 1 << 16;

    private final Path pairPath;
    private final Path statePath;
    private final Path draftPath;
    private final long[] marks;
    private final FileChannel channel;
    private final FileLock joining;
    private final @Nullable Object pairKey;
    private final boolean alone;
    private final SharedWords pair;

    private @Nullable FileChannel state;
    private @Nullable Object stateKey;

    private LockedFiles(Path directory, long[] marks, FileChannel channel, FileLock joining) throws IOException {
        this.marks = marks;
        this.channel = channel;
        this.joining = joining;
        pairPath = directory.resolve("pair");
        statePath = directory.resolve("state");
        draftPath = directory.resolve("state.new");
        pairKey = keyOf(pairPath);
        try (FileLock sole = channel.tryLock(MEMBER, 1, false)) {
            alone = sole != null;
        }
        channel.lock(MEMBER, 1, true);
        for (long mark : marks) {
            channel.lock(mark, 1, true);
        }
        SharedWords found = channel.size() == bytesOf(PAIR_WORDS)
                ? map(channel)
                : new MappedWords(ByteBuffer.allocateDirect((int) bytesOf(PAIR_WORDS)));
        pair = alone && found.isLost() ? fill(channel, PAIR_WORDS) : found;
    }

    static @Nullable LockedFiles open(Path directory, long[] marks) throws IOException {
        FileChannel channel = openPrivate(directory.resolve("pair"), StandardOpenOption.CREATE);
        LockedFiles files = null;
        try {
            FileLock turn = channel.tryLock(JOINING, 1, false);
            files = turn == null ? null : new LockedFiles(directory, marks, channel, turn);
            return files;
        } finally {
            if (files == null) {
                channel.close();
            }
        }
    }

    @Override
    public boolean wasAlone() {
        return alone;
    }

    /** A line is as {@code 1: POSIX ADVISORY READ 77 00:1a:4 5 5}, with the process, the file, and the first and last byte. */
    @Override
    public long stranger() throws IOException {
        List<String> wanted = LongStream.of(marks).mapToObj(Long::toString).toList();
        return (Files.exists(LOCKS) ? Files.readAllLines(LOCKS) : List.<String>of())
                .stream()
                        .map(line -> line.split("\\s+"))
                        .filter(words -> words.length == 8 && wanted.contains(words[6]))
                        .mapToLong(words -> Long.parseLong(words[4]))
                        .filter(pid -> pid > 0 && pid != ProcessHandle.current().pid())
                        .findFirst()
                        .orElse(0);
    }

    @Override
    public SharedWords pair() {
        return pair;
    }

    @Override
    public @Nullable StoredWords state() throws IOException {
        if (Files.notExists(statePath)) {
            return null;
        }
        FileChannel file = useState(openPrivate(statePath, StandardOpenOption.READ));
        long size = file.size() / Long.BYTES;
        return new StoredWords() {
            @Override
            public long size() {
                return size;
            }

            @Override
            public void get(long at, long[] into) {
                read(file, at, into);
            }
        };
    }

    @Override
    public SharedWords mapState() throws IOException {
        return map(requireNonNull(state));
    }

    @Override
    public long freeBytes() throws IOException {
        return Files.getFileStore(pairPath).getUsableSpace();
    }

    @Override
    public SharedWords draftState(int words) throws IOException {
        try (FileChannel file = openPrivate(draftPath, StandardOpenOption.CREATE)) {
            return fill(file, words);
        } catch (IOException e) {
            // Its blocks are wanted.
            Files.deleteIfExists(draftPath);
            throw e;
        }
    }

    @Override
    public void installState() throws IOException {
        Files.move(draftPath, statePath, StandardCopyOption.ATOMIC_MOVE);
        useState(openPrivate(statePath, StandardOpenOption.READ));
    }

    @Override
    public void deleteState() throws IOException {
        Files.deleteIfExists(statePath);
        stateKey = null;
    }

    @Override
    public void joined() throws IOException {
        joining.release();
    }

    @Override
    public boolean areInPlace() {
        return Objects.equals(pairKey, keyOf(pairPath)) && (stateKey == null || isStateInPlace());
    }

    @Override
    public boolean isStateInPlace() {
        return stateKey != null && stateKey.equals(keyOf(statePath));
    }

    @Override
    public void unlink() throws IOException {
        if (Objects.equals(pairKey, keyOf(pairPath))) {
            Files.deleteIfExists(pairPath);
        }
    }

    @Override
    public void close() throws IOException {
        try (channel) {
            if (state != null) {
                state.close();
            }
        }
    }

    private FileChannel useState(FileChannel file) throws IOException {
        if (state != null) {
            state.close();
        }
        state = file;
        stateKey = keyOf(statePath);
        return file;
    }

    private static FileChannel openPrivate(Path file, OpenOption option) throws IOException {
        if (LockedDirectory.hasOwners(file) && Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
            Files.setAttribute(file, "unix:mode", 0b110_000_000);
        }
        return FileChannel.open(
                file,
                new HashSet<>(
                        List.of(option, StandardOpenOption.READ, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS)),
                LockedDirectory.ownersOnly(file, "rw-------"));
    }

    /** Written out, since a mapped hole on a full disk fails only when it is used. */
    private static SharedWords fill(FileChannel file, int words) throws IOException {
        file.truncate(0);
        ByteBuffer zeros = ByteBuffer.allocateDirect(ZEROS_BYTES);
        long end = (long) words * Long.BYTES;
        for (long at = 0; at < end; ) {
            at += file.write(zeros.clear().limit((int) Math.min(ZEROS_BYTES, end - at)), at);
        }
        for (ByteBuffer last = ByteBuffer.wrap(MappedWords.end()); last.hasRemaining(); ) {
            file.write(last, end + last.position());
        }
        return map(file);
    }

    private static SharedWords map(FileChannel file) throws IOException {
        return new MappedWords(file.map(FileChannel.MapMode.READ_WRITE, 0, Math.min(file.size(), Integer.MAX_VALUE)));
    }

    private static void read(FileChannel file, long at, long[] into) {
        ByteBuffer bytes = ByteBuffer.allocate(into.length * Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        try {
            while (bytes.hasRemaining()) {
                if (file.read(bytes, at * Long.BYTES + bytes.position()) < 0) {
                    throw new IllegalArgumentException("has been cut short");
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        bytes.flip().asLongBuffer().get(into);
    }

    private static long bytesOf(int words) {
        return (long) (words + MappedWords.END_WORDS) * Long.BYTES;
    }

    /** Null if there is no such file. */
    private static @Nullable Object keyOf(Path file) {
        try {
            return requireNonNullElse(
                    Files.readAttributes(file, BasicFileAttributes.class).fileKey(), file);
        } catch (IOException e) {
            return null;
        }
    }
}
