package dev.reprise.internal.standby.os;

import dev.reprise.internal.base.hash.Hashes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A directory that only this user can write, and that one agent in this process has. */
final class LockedDirectory implements PairDirectory {
    /** Closing any channel on a file drops the process's locks on it, so a second agent here must not open one. */
    private static final Set<Path> CLAIMED = ConcurrentHashMap.newKeySet();

    private static final int STICKY = 1 << 9;

    private final Path path;
    private final Path real;

    /** A byte for each name of the directory, far beyond any contents. A lock on one shows which path a file was opened by. */
    private final long[] marks;

    LockedDirectory(Path directory, long scope) throws IOException {
        path = directory.toAbsolutePath().normalize();
        real = make(path).toRealPath();
        marks = Stream.of(real, path)
                .distinct()
                .mapToLong(name -> Hashes.combine(scope, Hashes.of(name.toString())) >>> 4 | 1L << 60)
                .toArray();
        if (!CLAIMED.add(real)) {
            throw new IllegalStateException("another agent in this process has the standby directory " + directory
                    + "; close it, or start this one in a process of its own");
        }
    }

    @Override
    public long place() {
        return marks[0];
    }

    @Override
    public @Nullable PairFiles open() throws IOException {
        return LockedFiles.open(make(path), marks);
    }

    @Override
    public Postings postings() {
        return new PostingFiles(path);
    }

    @Override
    public void close() {
        CLAIMED.remove(real);
    }

    /** What makes a new file or directory its owner's alone, where the file system has owners. */
    static FileAttribute<?>[] ownersOnly(Path path, String permissions) {
        return hasOwners(path)
                ? new FileAttribute<?>[] {
                    PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions))
                }
                : new FileAttribute<?>[0];
    }

    static boolean hasOwners(Path path) {
        return path.getFileSystem().supportedFileAttributeViews().contains("unix");
    }

    private static Path make(Path directory) throws IOException {
        Files.createDirectories(directory, ownersOnly(directory, "rwx------"));
        if (hasOwners(directory)) {
            PosixFileAttributes found = Files.readAttributes(directory, PosixFileAttributes.class);
            String danger = ", who could then plant a state or block the pair; ";
            if (((int) Files.getAttribute(directory, "unix:mode") & STICKY) != 0) {
                throw new IllegalStateException("the standby directory " + directory + " is shared with other users"
                        + danger + "name one below it, the same in every process");
            } else if (!found.owner().equals(ownerOfNewFile(directory))) {
                throw new IllegalStateException("the standby directory " + directory + " belongs to " + found.owner()
                        + danger + "give it to this user with chown, or remove it");
            } else if (found.permissions().contains(PosixFilePermission.GROUP_WRITE)
                    || found.permissions().contains(PosixFilePermission.OTHERS_WRITE)) {
                throw new IllegalStateException("the standby directory " + directory + " can be written by others"
                        + danger + "run chmod 700 on it");
            }
        }
        return directory;
    }

    /** Java has no other way to name its own user that works for one who is in no user database. */
    static UserPrincipal ownerOfNewFile(Path directory) throws IOException {
        Path probe = Files.createTempFile(directory, "owner", "");
        try {
            return Files.getOwner(probe);
        } finally {
            Files.delete(probe);
        }
    }
}
