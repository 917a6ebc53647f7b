package dev.reprise.internal.standby;

import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.internal.base.text.Log;
import dev.reprise.internal.standby.os.MappedWords;
import dev.reprise.internal.standby.os.OperatingSystem;
import dev.reprise.internal.standby.os.PairDirectory;
import dev.reprise.internal.standby.os.PairFiles;
import dev.reprise.internal.standby.os.Postings;
import dev.reprise.internal.standby.os.SharedWords;
import dev.reprise.internal.standby.os.StoredWords;
import dev.reprise.internal.state.commissioning.CommissionedLaw;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Opens a standby directory's files, or makes them. One thread at a time. */
final class Sessions {
    private static final Log LOG = Log.of(RecoveryAgent.class);

    private final OperatingSystem system;
    private final Path path;
    private final PairDirectory directory;
    private final Application own;
    private final PairSignature signature;
    private final boolean candidate;
    private final FileSizes sizes;
    private final List<String> names;

    /** Whether it has joined as a candidate, and not been promoted. Then it never starts a pair of its own. */
    private boolean waiting;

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
            Application own,
            boolean candidate,
            List<Task<?>> tasks,
            List<CommissionedLaw> commissions)
            throws IOException {
        this.system = system;
        this.path = path;
        this.own = own;
        this.candidate = candidate;
        signature = own.signature();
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
            waiting = opened.standing().isCandidate();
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
        return draft(old, old.state().header().lineage());
    }

    /** The same for a process that has been elected in another version's files. The new ones have what it has mapped. */
    @Nullable
    Session succeed(Session old, Salvage mapped) throws IOException, NotYet {
        mapped.makeRoom(sizes);
        Session next = draft(old, lineageAfter(old));
        if (next != null) {
            mapped.writeInto(next.state());
            waiting = false;
        }
        return next;
    }

    /** In their place, if they cannot be made. */
    Session succeedUnshared(Session old, Salvage mapped, IOException trouble) throws IOException {
        return unshared(old.files(), old.pair(), mapped, lineageAfter(old), trouble);
    }

    Postings postings() {
        return directory.postings();
    }

    private Lineage lineageAfter(Session old) {
        return old.state().header().lineage().after(old.state().header().signature(), signature);
    }

    private @Nullable Session draft(Session old, Lineage lineage) throws IOException, NotYet {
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
            session = new Session(files, pair, draft(files, lineage), Standing.SAME, null, Map.of());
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
        Standing standing = Standing.of(signature, candidate || waiting, header);
        if (header.version() != FileHeader.VERSION || standing == null) {
            throw new IllegalStateException(
                    "this process cannot stand by for the one in " + path + ", whose state file "
                            + (header.version() != FileHeader.VERSION
                                    ? "is of an earlier version of Reprise. End that process first"
                                    : differenceFrom(header) + ". To update that one, set candidate; or end it first"));
        }
        Session session = new Session(files, pair, StateFile.of(files.mapState(), header), standing, null, Map.of());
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
            Session usable = stored == null ? null : usable(files, pair, stored, salvage);
            if (usable != null) {
                return usable;
            }
        } catch (IllegalArgumentException e) {
            IntStream.range(0, names.size())
                    .forEach(task -> salvage.obstacles.put(task, "the state file " + e.getMessage()));
            if (!waiting) {
                LOG.warn("The tasks start anew, because the state file in {} {}", path, e.getMessage());
            }
        }
        if (waiting) {
            throw new NotYet(
                    "it has no state to go on from, and this process is a candidate that has not been promoted");
        }
        salvage.makeRoom(sizes);
        try {
            StateFile made = draft(files, Lineage.NONE);
            salvage.writeInto(made);
            files.installState();
            return new Session(files, pair, made, Standing.SAME, null, salvage.obstacles);
        } catch (IOException e) {
            return unshared(files, pair, salvage, Lineage.NONE, e);
        }
    }

    private Session unshared(PairFiles files, PairFile pair, Salvage salvage, Lineage lineage, IOException trouble)
            throws IOException {
        // From the old one, a later process would repeat what this one is about to do.
        files.deleteState();
        StateFile unshared =
                StateFile.create(MappedWords::unshared, signature, sizes.capacities(0), lineage, new long[0]);
        salvage.writeInto(unshared);
        return new Session(
                files,
                pair,
                unshared,
                Standing.SAME,
                "its state file cannot be made: " + trouble.getMessage(),
                salvage.obstacles);
    }

    /**
     * Null if it must be made again, with what the salvage then has.
     *
     * @throws IllegalArgumentException if the tasks must start anew
     */
    private @Nullable Session usable(PairFiles files, PairFile pair, StoredWords stored, Salvage salvage)
            throws IOException {
        FileHeader header = FileHeader.read(stored);
        salvage.takePauses(stored, header, names);
        Standing standing = Standing.of(signature, candidate || waiting, header);
        if (standing == null) {
            throw new IllegalArgumentException(differenceFrom(header));
        } else if (header.version() == 1) {
            salvage.takeVersionOne(stored, header);
            return null;
        }
        SharedWords words = files.mapState();
        if (words.isLost()) {
            throw new IllegalArgumentException("has a damaged end");
        }
        return new Session(files, pair, StateFile.of(words, header), standing, null, Map.of());
    }

    private String differenceFrom(FileHeader header) {
        return "is of another application: "
                + signature.differenceFrom(header.signature()).orElseThrow();
    }

    private StateFile draft(PairFiles files, Lineage lineage) throws IOException {
        return StateFile.create(
                files::draftState, signature, sizes.capacities(files.freeBytes()), lineage, own.words());
    }
}
