package dev.reprise.internal.standby;

import dev.reprise.Task;
import dev.reprise.internal.job.HandoverStore;
import dev.reprise.internal.job.StandbyLink;
import dev.reprise.internal.standby.os.OperatingSystem;
import dev.reprise.internal.state.commissioning.CommissionedLaw;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicLongArray;
import org.jspecify.annotations.Nullable;

/** This process's place in a pair: the files that it has now, and whether it may write them. Any thread, unless a method says otherwise. */
public final class Membership implements StandbyLink, AutoCloseable {
    private static final long JOIN_PATIENCE_NANOS = 10_000_000_000L;
    private static final long JOIN_LOOK_NANOS = 1_000_000;

    final OperatingSystem system;
    final Path directory;
    final long self;
    final Sessions sessions;
    final List<TaskRecord> records;
    final Application application;
    final List<CommissionedLaw> commissions;
    final Probation probation = new Probation();

    /** For each task, how often the application has asked for a job while this process stood by. */
    final AtomicLongArray asked;

    /** Null while a standby has no files to watch. */
    volatile @Nullable Session session;

    /** Why it has none; or in the active process, why a successor could not go on from them. */
    volatile @Nullable String trouble;

    /** Setting it hands the jobs' state from the thread that took over to the task's thread. */
    volatile boolean active;

    /** Set from when it begins to hand its work to another version, until it has that again. */
    volatile boolean leaving;

    /** Set once, as the agent is put together. */
    volatile @Nullable CoresPart cores;

    /** Whether the tasks' conditions are this process's to change. Its lock keeps an operator's call from crossing a takeover. */
    private boolean owner;

    private Membership(
            OperatingSystem system,
            Path directory,
            Sessions sessions,
            Application application,
            List<CommissionedLaw> commissions) {
        this.system = system;
        this.application = application;
        this.commissions = commissions;
        this.directory = directory;
        this.sessions = sessions;
        self = system.self();
        records = commissions.stream()
                .map(commission -> new TaskRecord(system, commission, probation))
                .toList();
        asked = new AtomicLongArray(records.size());
    }

    /**
     * Joins the processes of a directory, as a standby.
     *
     * @throws IllegalStateException if the directory cannot be used, or a process there runs other code or tasks
     */
    public static Membership join(
            OperatingSystem system,
            Path directory,
            Application application,
            boolean candidate,
            List<Task<?>> tasks,
            List<CommissionedLaw> commissions) {
        // Left set, the flag would close the files' channels.
        boolean interrupted = Thread.interrupted();
        try {
            Membership member = new Membership(
                    system,
                    directory,
                    new Sessions(system, directory, application, candidate, tasks, commissions),
                    application,
                    commissions);
            try {
                member.joinFirst();
                return member;
            } catch (IOException | RuntimeException | Error e) {
                member.close();
                throw e;
            }
        } catch (IOException | UncheckedIOException e) {
            throw new IllegalStateException("the standby directory " + directory + " cannot be used: " + e, e);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    @Override
    public boolean isActive() {
        return active && !isDisplaced();
    }

    @Override
    public boolean isLeaving() {
        return leaving || probation.failure != null;
    }

    @Override
    public void wants(int task) {
        asked.setRelease(task, asked.getPlain(task) + 1);
    }

    @Override
    public HandoverStore storeOf(int task) {
        return records.get(task);
    }

    @Override
    public void publishCores() {
        CoresPart part = cores;
        if (part != null) {
            part.publish();
        }
    }

    @Override
    public synchronized boolean isOwner() {
        return owner;
    }

    /** Lets a standby take over at once. No job may run after it. */
    @Override
    public synchronized void close() {
        owner = false;
        Session last = session;
        try {
            if (last != null) {
                if (!last.pair().elect(self, PairFile.NOBODY)) {
                    last.pair().endAsking(self);
                    if (last.standing() == Standing.SAME) {
                        last.pair().forgetStandby();
                    }
                    last.pair().forgetPrevious();
                }
                last.close();
            }
        } finally {
            sessions.close();
        }
    }

    synchronized void own(boolean owned) {
        owner = owned;
    }

    /** Whether the pair's file names another process, or none. */
    boolean isDisplaced() {
        Session now = session;
        return now == null || now.pair().displaces(self);
    }

    private void joinFirst() throws IOException {
        try {
            for (long start = system.nanoTime();
                    system.nanoTime() - start < JOIN_PATIENCE_NANOS;
                    system.sleep(JOIN_LOOK_NANOS)) {
                session = sessions.join();
                if (session != null) {
                    return;
                }
            }
        } catch (Sessions.NotYet e) {
            trouble = e.getMessage();
            return;
        }
        throw new IllegalStateException("another process has been joining the pair in " + directory
                + " for 10 s; it may be stopped, so end it");
    }
}
