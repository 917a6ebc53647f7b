package dev.reprise.internal.standby;

import static java.util.Objects.requireNonNull;

import dev.reprise.RecoveryAgent;
import dev.reprise.internal.base.text.Log;
import dev.reprise.internal.job.TaskStatus;
import dev.reprise.internal.job.Watchdog;
import dev.reprise.internal.state.replica.Notice;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Keeps a process in files that work: the active one makes them again, and a standby joins those. The standby's thread. */
final class Repair {
    private static final Log LOG = Log.of(RecoveryAgent.class);

    private static final long LOOK_NANOS = 50_000_000;

    /** After a try that has failed. */
    private static final long REST_NANOS = 1_000_000_000;

    private final Membership member;
    private final List<TaskStatus> tasks;
    private final Watchdog watchdog;
    private long lookAt;

    /** When a standby last gave up its files. The active process lets it join the next ones a moment later. */
    private long movedAt;

    private boolean lost;
    private @Nullable String told;

    Repair(Membership member, List<TaskStatus> tasks, Watchdog watchdog) {
        this.member = member;
        this.tasks = tasks;
        this.watchdog = watchdog;
        lookAt = member.system.nanoTime();
        movedAt = lookAt - LOOK_NANOS;
    }

    /** For the active process. Returns false if others have the directory, so that it must stop. */
    boolean mend() {
        if (!isDue()) {
            return true;
        }
        Session old = requireNonNull(member.session);
        String trouble = old.trouble();
        if (trouble == null) {
            if (member.trouble != null
                    && IntStream.range(0, tasks.size())
                            .allMatch(task -> tasks.get(task).lastJob() < 0
                                    || member.records.get(task).isFilled())) {
                member.trouble = null;
                watchdog.note(0, Notice.DIRECTORY_RESTORED, null);
            }
            return true;
        } else if (!lost) {
            lost = true;
            watchdog.note(0, Notice.DIRECTORY_LOST, trouble);
        }
        member.trouble = trouble;
        try {
            move(old);
        } catch (Sessions.NotYet e) {
            return false;
        } catch (IOException | UncheckedIOException | IllegalStateException e) {
            rest("The standby directory {} cannot be made again yet: {}", String.valueOf(e.getMessage()));
        }
        return true;
    }

    /** For a standby. Returns the files to watch, if there are any. */
    @Nullable
    Session follow() {
        Session old = member.session;
        if (old != null && old.isWatchable()) {
            return old;
        } else if (old != null) {
            member.trouble = "its files have been given up";
            member.session = null;
            old.close();
            lookAt = member.system.nanoTime();
            movedAt = lookAt;
        }
        try {
            Session next = isDue() || member.system.nanoTime() - movedAt < LOOK_NANOS ? member.sessions.join() : null;
            if (next != null) {
                member.session = next;
                member.trouble = null;
                told = null;
            }
        } catch (Sessions.NotYet e) {
            tell("This process cannot stand by in {} yet, and runs no job, because {}", String.valueOf(e.getMessage()));
        } catch (IOException | UncheckedIOException | IllegalStateException e) {
            rest("This process cannot stand by in {}, and runs no job: {}", String.valueOf(e.getMessage()));
        }
        return member.session;
    }

    /** The old files are marked before anything is left out of them, so no standby goes on from there. */
    private void move(Session old) throws IOException, Sessions.NotYet {
        Session next = member.sessions.draft(old);
        if (next == null) {
            return;
        }
        // An operator's call waits, so that the new file misses no pause.
        synchronized (member) {
            try {
                prepare(old.state(), next.state());
                next.files().installState();
            } catch (IOException | RuntimeException e) {
                member.records.forEach(record -> record.announce(null));
                next.close();
                throw e;
            }
            next.pair().showActive();
            next.pair().elect(next.pair().active(), member.self);
            old.pair().elect(member.self, PairFile.MOVED);
            member.session = next;
            for (int task = 0; task < tasks.size(); task++) {
                member.records.get(task).writeTo(next.state().tasks().get(task), false);
                tasks.get(task).condition.publish();
            }
            CoresPart cores = requireNonNull(member.cores);
            cores.slots = next.state().cores();
            cores.publish();
        }
        next.files().joined();
        old.close();
        told = null;
        lost = false;
    }

    /** Only its own thread can write a task's state, at its next call of {@code run}. */
    private void prepare(StateFile old, StateFile next) {
        Salvage salvage = new Salvage();
        for (int task = 0; task < tasks.size(); task++) {
            StateFile.TaskParts parts = next.tasks().get(task);

            if (tasks.get(task).condition.isPaused()) {
                salvage.pause(task);
            }
            parts.state().await();
            parts.inputs().await();
            parts.state()
                    .beat((tasks.get(task).hasRun()
                                    ? Beat.RUNNING
                                    : Beat.of(old.tasks().get(task).state().beat()))
                            .at(-1));
            member.records.get(task).announce(parts);
            // For the jobs before the announcement, one of which may have yet to sense. The task's thread tells of the
            // rest.
            parts.inputs().beat(Beat.NOT_STARTED.at(tasks.get(task).lastJob() + 1));
        }
        salvage.writeInto(next);
    }

    private boolean isDue() {
        long now = member.system.nanoTime();
        boolean due = now - lookAt >= 0;
        lookAt = due ? now + LOOK_NANOS : lookAt;
        return due;
    }

    private void rest(String format, String cause) {
        lookAt += REST_NANOS;
        tell(format, cause);
    }

    private void tell(String format, String cause) {
        if (!cause.equals(told)) {
            told = cause;
            LOG.warn(format, member.directory, cause);
        }
    }
}
