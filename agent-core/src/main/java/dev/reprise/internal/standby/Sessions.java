package dev.reprise.internal.standby;

import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.internal.base.text.Log;
import dev.reprise.internal.standby.os.MappedWords;
import dev.reprise.internal.standby.os.OperatingSystem;
import dev.reprise.internal.standby.os.PairDirectory;
import dev.reprise.internal.standby.os.PairFiles;
import dev.reprise.internal.standby.os.SharedWords;
import dev.reprise.internal.standby.os.StoredWords;
import dev.reprise.internal.state.commissioning.CommissionedLaw;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Opens a standby directory's files, or makes them. One thread at a time. */
final class Sessions {
    private static final Log LOG = Log.of(RecoveryAgent.class);

    private final OperatingSystem system;
    private final Path path;
    private final PairDirectory directory;
    private final PairSignature signature;
    private final FileSizes sizes;
    private final List<String> names;

    /** The files cannot be used yet, and the message says why. */
    static final class NotYet extends Exception {
        private static final long serialVersionUID = 1L;

        NotYet(String why) {
            super(why);
        }
    }

    Sessions(
            OperatingSystem system,
            Path path,
            PairSignature signature,
            List<Task<?>> tasks,
            List<CommissionedLaw> commissions)
            throws IOException {
        this.system = system;
        this.path = path;
        this.signature = signature;
        sizes = new FileSizes(tasks, commissions);
        names = tasks.stream().map(Task::name).toList();
        directory = system.claim(path);
    }

    /**
     * Takes part, as a standby. Null while another process is joining.
     *
     * @throws IllegalStateException if this process could never stand by for the one that is there
     */
    @Nullable
    Session join() throws IOException, NotYet {
        PairFiles files = directory.open();
        if (files == null) {
            return null;
        }
        Session session = null;
        try {
            PairFile pair = new PairFile(files.pair(), system);
            Session opened = files.wasAlone() ? found(files, pair) : follow(files, pair);
            files.joined();
            session = opened;
            return session;
        } finally {
            if (session == null) {
                files.close();
            }
        }
    }

    /**
     * Makes other files for the active process, which must install the state file. No other process can join until it lets it. Null while another is joining.
     *
     * @throws NotYet if other processes are using the files that are there now
     */
    @Nullable
    Session draft(Session old) throws IOException, NotYet {
        List<Slots> parts = old.state().parts();
        IntStream.range(0, parts.size()).forEach(part -> sizes.need(part, parts.get(part).wanted));
        old.files().unlink();
        PairFiles files = directory.open();
        if (files == null) {
            return null;
        }
        Session session = null;
        try {
            if (!files.wasAlone()) {
                throw new NotYet("other processes have taken it");
            }
            PairFile pair = new PairFile(files.pair(), system);
            pair.claim(directory.place());
            if (!old.files().isStateInPlace()) {
                // From a copy, a later process would repeat what this one has done since.
                files.deleteState();
            }
            session = new Session(files, pair, draft(files), null, Map.of());
            return session;
        } finally {
            if (session == null) {
                files.close();
            }
        }
    }

    void close() {
        try {
            directory.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Session follow(PairFiles files, PairFile pair) throws IOException, NotYet {
        StoredWords stored = files.state();
        FileHeader header;
        try {
            header = stored == null ? null : FileHeader.read(stored);
        } catch (IllegalArgumentException e) {
            throw new NotYet("its state file " + e.getMessage());
        }
        if (header == null) {
            throw new NotYet("it has no state file");
        }
        Optional<String> difference = header.version() == FileHeader.VERSION
                ? differenceFrom(header)
                : Optional.of("is of an earlier version of Reprise");
        if (difference.isPresent()) {
            throw new IllegalStateException("this process cannot stand by for the one in " + path
                    + ", whose state file " + difference.get() + ". End that process first");
        }
        Session session = new Session(files, pair, StateFile.of(files.mapState(), header), null, Map.of());
        if (!session.isWatchable()) {
            throw new NotYet("one of its files has been cut short or written over");
        } else if (!pair.isInScope()) {
            throw new IllegalStateException(
                    "the other process in " + path
                            + " runs as another user, in another container or on another machine, so neither could stop the other; run both alike");
        }
        return session;
    }

    private Session found(PairFiles files, PairFile pair) throws IOException, NotYet {
        long stranger = files.stranger();
        if (stranger != 0) {
            throw new NotYet("process " + stranger + " still has the files that were there before, and may be active");
        }
        pair.claim(directory.place());
        Salvage salvage = new Salvage();
        StoredWords stored = files.state();
        try {
            StateFile usable = stored == null ? null : usable(files, stored, salvage);
            if (usable != null) {
                return new Session(files, pair, usable, null, Map.of());
            }
        } catch (IllegalArgumentException e) {
            LOG.warn("The tasks start anew, because the state file in {} {}", path, e.getMessage());
            IntStream.range(0, names.size())
                    .forEach(task -> salvage.obstacles.put(task, "the state file " + e.getMessage()));
        }
        salvage.makeRoom(sizes);
        try {
            StateFile made = draft(files);
            salvage.writeInto(made);
            files.installState();
            return new Session(files, pair, made, null, salvage.obstacles);
        } catch (IOException e) {
            // From the old one, a later process would repeat what this one is about to do.
            files.deleteState();
            StateFile unshared = StateFile.create(MappedWords::unshared, signature, sizes.capacities(0));
            salvage.writeInto(unshared);
            return new Session(
                    files, pair, unshared, "its state file cannot be made: " + e.getMessage(), salvage.obstacles);
        }
    }

    /**
     * Null if it must be made again, with what the salvage then has.
     *
     * @throws IllegalArgumentException if the tasks must start anew
     */
    private @Nullable StateFile usable(PairFiles files, StoredWords stored, Salvage salvage) throws IOException {
        FileHeader header = FileHeader.read(stored);
        salvage.takePauses(stored, header, names);
        Optional<String> difference = differenceFrom(header);
        if (difference.isPresent()) {
            throw new IllegalArgumentException(difference.get());
        } else if (header.version() == 1) {
            salvage.takeVersionOne(stored, header);
            return null;
        }
        SharedWords words = files.mapState();
        if (words.isLost()) {
            throw new IllegalArgumentException("has a damaged end");
        }
        return StateFile.of(words, header);
    }

    private Optional<String> differenceFrom(FileHeader header) {
        return signature
                .differenceFrom(header.signature())
                .map(difference -> "is of another application: " + difference);
    }

    private StateFile draft(PairFiles files) throws IOException {
        return StateFile.create(files::draftState, signature, sizes.capacities(files.freeBytes()));
    }
}
