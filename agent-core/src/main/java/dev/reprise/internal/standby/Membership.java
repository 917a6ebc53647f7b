package dev.reprise.internal.standby;

import dev.reprise.Platform;
import dev.reprise.Task;
import dev.reprise.internal.job.StandbyLink;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.standby.peer.PairFile;
import dev.reprise.internal.standby.peer.Peer;
import dev.reprise.internal.state.commissioning.CommissionedLaw;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.replica.JobInputs;
import dev.reprise.internal.state.replica.Mapping;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** This process's place in a standby directory: the two files, and the task's thread's use of them. */
public final class Membership implements StandbyLink, AutoCloseable {
    final Path directory;
    final PairFile pair;
    final long self;
    final CoresPart cores;
    final TaskPart[] tasks;

    /** Why the state file that was there has been replaced, if it has. */
    final @Nullable String discarded;

    /** How often the application has asked for a job while this process stood by. */
    final AtomicLong asked = new AtomicLong();

    /** The last task whose state did not fit, if any. */
    volatile @Nullable String oversized;

    /** Setting it hands the jobs' state from the thread that took over to the task's thread. */
    volatile boolean active;

    private final String[] names;
    private final AtomicBoolean publishing = new AtomicBoolean();

    /** Threads may count over each other. A standby looks only for a change. */
    private long beats;

    private Membership(
            Path directory,
            PairFile pair,
            RunHeader run,
            Platform platform,
            List<Task<?>> given,
            List<CommissionedLaw> commissions,
            PairSignature description)
            throws IOException {
        this.directory = directory;
        this.pair = pair;
        self = Peer.of(ProcessHandle.current()).identity;
        Path path = directory.resolve("state");
        StateFile file;
        String obstacle = null;
        try {
            file = StateFile.open(path);
            Optional<String> difference = description.differenceFrom(file.description());
            if (difference.isPresent()) {
                throw new IllegalArgumentException("is of another application: " + difference.get());
            }
        } catch (IllegalArgumentException e) {
            if (!pair.wasAlone()) {
                throw new IllegalStateException(
                        "this process cannot stand by for the one in " + directory + ", whose state file "
                                + e.getMessage()
                                + ". End that process first, or give this one another standby directory",
                        e);
            }
            obstacle = Files.exists(path) ? "the state file " + e.getMessage() : null;
            List<StateFile.Size> sizes = new ArrayList<>(List.of(CoresPart.SIZE));
            IntStream.range(0, given.size())
                    .forEach(task -> sizes.add(TaskPart.sizeFor(given.get(task), commissions.get(task))));
            file = StateFile.create(path, description, sizes);
        }
        discarded = obstacle;
        names = given.stream().map(Task::name).toArray(String[]::new);
        cores = new CoresPart(file.cores(), run, platform);
        tasks = new TaskPart[given.size()];
        for (int task = 0; task < tasks.length; task++) {
            Mapping mapping = commissions.get(task).mapping();
            tasks[task] = new TaskPart(
                    file.task(task),
                    commissions.get(task).facts().initial(),
                    mapping.inputs().words()
                            + (mapping.inputs().hasObjects()
                                    ? mapping.layout().room.words()
                                    : 0));
        }
        pair.joined();
    }

    /**
     * Joins the processes of a directory, as a standby.
     *
     * @throws IllegalStateException if the directory cannot be used, or a process there runs other code or tasks
     */
    public static Membership join(
            Path directory, RunHeader run, Platform platform, List<Task<?>> tasks, List<CommissionedLaw> commissions) {
        PairSignature description = PairSignature.of(tasks, commissions);
        // Left set, the flag would close the files' channels.
        boolean interrupted = Thread.interrupted();
        try {
            PairFile pair = PairFile.join(Files.createDirectories(directory));
            try {
                return new Membership(directory, pair, run, platform, tasks, commissions, description);
            } catch (IOException | RuntimeException | Error e) {
                pair.close();
                throw e;
            }
        } catch (IOException e) {
            throw new IllegalStateException("the standby directory " + directory + " cannot be used: " + e, e);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    @Override
    public boolean admits() {
        if (isActive()) {
            return true;
        }
        asked.setRelease(asked.getPlain() + 1);
        return false;
    }

    @Override
    public boolean isActive() {
        return active && pair.active() == self;
    }

    @Override
    public void beat() {
        pair.beat(++beats);
    }

    @Override
    public void publish(int task, long nextJob, long keptAt, long now, Image verified, @Nullable JobInputs inputs) {
        if (!tasks[task].write(nextJob, keptAt, now, verified, inputs)) {
            oversized = names[task];
        }
    }

    @Override
    public void publishPool(long[] words, int length) {
        // A thread that finds another at it leaves its own news for the next report.
        if (active && publishing.compareAndSet(false, true)) {
            try {
                cores.write(words, length);
            } finally {
                publishing.set(false);
            }
        }
    }

    /** Lets a standby take over at once. No job may run after it. */
    @Override
    public void close() {
        if (!pair.elect(self, PairFile.NOBODY)) {
            pair.forgetStandby();
        }
        try {
            pair.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
