package dev.reprise.internal.standby;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.reprise.Health;
import dev.reprise.RecoveryAgent;
import dev.reprise.internal.base.text.Durations;
import dev.reprise.internal.base.text.Log;
import dev.reprise.internal.cores.Clock;
import dev.reprise.internal.job.Dispatcher;
import dev.reprise.internal.job.Handover;
import dev.reprise.internal.job.TaskCondition;
import dev.reprise.internal.job.TaskStatus;
import dev.reprise.internal.job.ThreadContext;
import dev.reprise.internal.journal.CoreRecord;
import dev.reprise.internal.journal.IncidentRecord;
import dev.reprise.internal.standby.os.OperatingSystem;
import dev.reprise.internal.state.clock.LawClock;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.migration.PathChange;
import dev.reprise.internal.state.replica.Notice;
import dev.reprise.internal.state.replica.StateImport;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gives a process that stands by what the state file holds. One thread, while no job runs. */
final class Inheritance {
    private static final long[] NONE = {};
    private static final Comparator<Share> BY_TUNING = Comparator.comparingLong(share -> share.tunedAt);

    private final Membership member;
    private final OperatingSystem system;
    private final Dispatcher dispatcher;
    private final List<TaskStatus> tasks;
    private final ThreadContext context;
    private final CoresPart cores;
    private final Clock clock;
    private final Standby.Settings settings;

    /** What a task is given: a handover, and why it has no state, if it had one before. */
    private static final class Share {
        Handover handover;

        @Nullable
        String anew;

        long ageNanos = Long.MAX_VALUE;
        long timeNanos = -1;
        long tunedAt;

        @Nullable
        Timestamp stamp;

        Share(Handover handover) {
            this.handover = handover;
        }
    }

    Inheritance(Membership member, Dispatcher dispatcher, Clock clock, Standby.Settings settings) {
        this.member = member;
        this.dispatcher = dispatcher;
        this.clock = clock;
        this.settings = settings;
        system = member.system;
        tasks = dispatcher.statuses();
        cores = requireNonNull(member.cores);
        context = dispatcher.contexts.first();
    }

    /** Loads the latest state for practice, so that a takeover finds its classes loaded, its code compiled and its constants made. */
    void rehearse(StateFile file) {

        for (int task = 0; task < tasks.size(); task++) {
            Image state = read(task, file.tasks().get(task), null).handover.state();
            if (state != null) {
                StateImport.load(tasks.get(task).replicas, state);
            }
        }
    }

    /**
     * Makes each task go on where it was, or else start anew, and tells which.
     *
     * @param predecessor in words, if it was seen to run, so that its state is current however old
     * @param pulse when a process was last active
     * @param replaced the version from which the state has been mapped, if it has
     */
    void take(Session session, @Nullable String predecessor, long pulse, @Nullable OtherVersion replaced) {
        CoresPart.Saved agent = cores.read(session.state().cores());
        agent = agent != null && agent.stamp().isOfThisBoot(system) ? agent : null;
        List<Share> shares = new ArrayList<>();
        for (int task = 0; task < tasks.size(); task++) {
            StateFile.TaskParts parts = session.state().tasks().get(task);
            Share share = read(task, parts, agent == null ? null : agent.stamp());
            // What this process found as it joined says nothing of a state that another has written since.
            String obstacle = predecessor != null
                    ? null
                    : share.stamp == null && share.anew == null
                            ? session.obstacles().get(task)
                            : staleness(task, share, pulse);
            if (obstacle != null) {
                startAnew(share, obstacle, NONE, 0);
            }
            shares.add(share);
            member.records.get(task).writeTo(parts, true);
        }
        resume(shares, session.state());
        boolean any = shares.stream().anyMatch(share -> share.anew == null && share.stamp != null);
        if (any || predecessor != null) {
            long own = clock.now();
            continueClock(shares, agent);
            keepDates(shares, replaced, clock.now() - own);
        }
        boolean recent = agent != null && (any || agent.stamp().ageNanos(system) <= settings.resumeNanos());
        if (agent != null
                && (predecessor != null || !session.files().wasAlone() || (recent && !settings.hasEstimatesFile()))) {
            agent.estimates().applyTo(context.mover.pool);
        }
        cores.takeovers = (agent == null ? cores.takeovers : agent.takeovers()) + (predecessor == null ? 0 : 1);
        cores.slots = session.state().cores();
        dispatcher.snapshot();
        context.reports.report(CoreRecord.Reason.EARLIER_RUN);
        if (replaced != null) {
            tellOfChange(replaced, predecessor);
        }
        tell(shares, replaced == null ? predecessor : null, any && replaced == null);
    }

    private void tellOfChange(OtherVersion replaced, @Nullable String predecessor) {
        String words = "version " + member.application.signature().version() + ", from version "
                + replaced.application.signature().version()
                + (predecessor == null ? " at a warm restart" : " in " + predecessor);
        context.recorder.notice(
                0,
                replaced.session.standing() == Standing.PREVIOUS ? Notice.TAKEN_BACK : Notice.PROMOTED,
                clock.now(),
                -1,
                words);
        replaced.changes().stream()
                .filter(change -> change.fate() == Health.Fate.REFUSED)
                .forEach(change -> context.recorder.notice(
                        member.application.taskNames().indexOf(change.task()),
                        Notice.PATH_ANEW,
                        clock.now(),
                        -1,
                        new PathChange(change.path(), change.fate(), change.description()).withoutAdvice()));
    }

    /** @param activeAt when the last process became active, if that is known */
    private Share read(int task, StateFile.TaskParts parts, @Nullable Timestamp activeAt) {
        Share share = new Share(new Handover(
                null,
                NONE,
                NONE,
                NONE,
                TaskCondition.initial(tasks.get(task).condition.isPaused(), 0)));
        Slots.Entry own = null;
        try {
            // Each is read whatever becomes of the other, since either may have the pause.
            long[] condition = TaskRecord.latest(orNull(parts.ownCondition()), orNull(parts.sharedCondition()));
            share.handover =
                    new Handover(null, NONE, NONE, NONE, requireNonNullElse(condition, share.handover.condition()));
            own = parts.ownCondition().read();
            parts.sharedCondition().read();
            TaskRecord.Saved saved = member.records.get(task).read(parts, share.handover.condition());
            share.handover = saved.handover();
            share.stamp =
                    saved.keptAt() == null && saved.handover().lastInputs().length > 0 ? activeAt : saved.keptAt();
            share.timeNanos = saved.keptAt() == null ? -1 : saved.timeNanos();
            share.tunedAt = saved.tunedAt();
            if (share.stamp == null ? saved.handover().lastInputs().length > 0 : !share.stamp.isOfThisBoot(system)) {
                startAnew(share, "the machine has restarted since its state was saved", NONE, 0);
            }
        } catch (IllegalArgumentException e) {
            startAnew(share, String.valueOf(e.getMessage()), NONE, nextJob(share, parts));
        }
        share.ageNanos = Stream.of(share.stamp, own == null ? null : Timestamp.read(own.head()))
                .filter(stamp -> stamp != null && stamp.isOfThisBoot(system))
                .mapToLong(stamp -> stamp.ageNanos(system))
                .min()
                .orElse(Long.MAX_VALUE);
        return share;
    }

    /** Nobody knows what has happened to the plant since the task's next job was due, unless the task was paused until its process ended. */
    private @Nullable String staleness(int task, Share share, long pulse) {
        long sincePulse = system.nanoTime() - pulse;
        boolean waited = TaskCondition.isPaused(share.handover.condition()) && pulse != 0 && sincePulse >= 0;
        long age = waited ? Math.min(share.ageNanos, sincePulse) : share.ageNanos;
        return Timestamp.isFresh(age, tasks.get(task).task, settings.resumeNanos()) || share.anew != null
                ? null
                : "its state is " + Durations.format((double) age) + " old, and resume-within is "
                        + Durations.format((double) settings.resumeNanos());
    }

    private void resume(List<Share> shares, StateFile file) {
        for (int task = 0; task < shares.size(); task++) {
            Share share = shares.get(task);
            if (!dispatcher.resumeState(task, share.handover)) {
                resumeAnew(
                        task,
                        share,
                        file,
                        "this process cannot load its state, as when that holds a lambda which only a job makes");
            }
        }
        resumeTunables(shares, file);
        for (int task = 0; task < shares.size(); task++) {
            Share share = shares.get(task);
            try {
                dispatcher.resumeInputs(task, share.handover);
            } catch (RuntimeException | LinkageError | StackOverflowError e) {
                resumeAnew(
                        task,
                        share,
                        file,
                        "this process cannot load its inputs, as when they hold a lambda which only sense makes");
                dispatcher.resumeInputs(task, share.handover);
            }
            // First, so that a process which dies here has given up no job's number.
            tasks.get(task).condition.publish();
            if (share.anew != null) {
                StateFile.TaskParts parts = file.tasks().get(task);
                Stream.of(parts.ownCondition(), parts.inputs(), parts.state()).forEach(Slots::clear);
            }
        }
    }

    /** Tasks may share a field, and a slow or paused one may have an old value of it. So the one that looked last comes last. */
    private void resumeTunables(List<Share> shares, StateFile file) {
        List<Share> inTurn = new ArrayList<>(shares);
        inTurn.sort(BY_TUNING);
        for (Share share : inTurn) {
            int task = shares.indexOf(share);
            try {
                dispatcher.resumeTunables(task, share.handover);
            } catch (RuntimeException | LinkageError | StackOverflowError e) {
                resumeAnew(task, share, file, "this process cannot load the values of its tunable fields");
            }
        }
    }

    private void resumeAnew(int task, Share share, StateFile file, String why) {
        startAnew(
                share,
                why,
                share.handover.keptJob(),
                nextJob(share, file.tasks().get(task)));
        dispatcher.resumeState(task, share.handover);
    }

    /** Only its pause is kept, and what a receiver of its outputs has seen: the numbers of its jobs and frames. */
    private static void startAnew(Share share, String why, long[] keptJob, long nextJob) {
        long[] before = share.handover.condition();
        long[] condition = TaskCondition.initial(TaskCondition.isPaused(before), nextJob);
        condition[TaskCondition.VERSION] = before[TaskCondition.VERSION];
        share.handover = new Handover(null, keptJob, NONE, NONE, condition);
        share.anew = why;
    }

    private static long nextJob(Share share, StateFile.TaskParts parts) {
        return Math.max(
                Math.max(
                        Beat.nextJobOf(parts.state().beat()),
                        Beat.nextJobOf(parts.inputs().beat())),
                TaskCondition.lastFailedJob(share.handover.condition()) + 1);
    }

    /** This process's own clock may be ahead or behind. */
    private void continueClock(List<Share> shares, CoresPart.@Nullable Saved agent) {
        long time = agent == null ? -1 : agent.timeNanos() + agent.stamp().elapsedNanos(system);
        for (Share share : shares) {
            if (share.anew == null && share.stamp != null && share.timeNanos >= 0) {
                time = Math.max(time, share.timeNanos + share.stamp.elapsedNanos(system));
            }
        }
        if (time >= 0) {
            clock.set(time);
        }
    }

    /** A law's date is its epoch plus the agent's time. A task that has inherited no epoch takes another's, or else makes up for the jump in that time. */
    private void keepDates(List<Share> shares, @Nullable OtherVersion replaced, long jumpNanos) {
        List<LawClock> without = new ArrayList<>();
        LawClock inherited = null;
        for (int task = 0; task < shares.size(); task++) {
            LawClock date = tasks.get(task).mapping.clock();
            if (member.commissions.get(task).shared().tunables.haveEpoch()
                    && shares.get(task).handover.lastInputs().length > 0
                    && (replaced == null || replaced.hasDateFor(task))) {
                inherited = date;
            } else {
                without.add(date);
            }
        }
        for (LawClock date : without) {
            long epochMillis = inherited == null ? date.epochMillis - jumpNanos / 1_000_000 : inherited.epochMillis;
            date.epochMillis = epochMillis;
        }
    }

    private void tell(List<Share> shares, @Nullable String predecessor, boolean any) {
        long now = clock.now();
        if (predecessor != null) {
            context.recorder.notice(0, Notice.TOOK_OVER, now, -1, predecessor);
        } else if (any) {
            context.recorder.notice(0, Notice.RESUMED, now, -1, Durations.format((double)
                    shares.stream().mapToLong(share -> share.ageNanos).min().orElseThrow()));
        } else if (shares.stream().allMatch(share -> share.anew == null && share.stamp == null)) {
            Log.of(RecoveryAgent.class)
                    .info("The tasks start anew, since {} holds no state to go on from", member.directory);
        }
        for (int task = 0; task < shares.size(); task++) {
            String anew = shares.get(task).anew;
            if (anew != null) {
                context.recorder.notice(task, Notice.STARTED_ANEW, now, -1, whole(anew));
            }
            if (tasks.get(task).condition.isPaused()) {
                context.recorder.notice(task, Notice.STILL_PAUSED, now, -1, null);
            }
        }
    }

    /** A notice holds only so much. The log has had the rest. */
    private static String whole(String reason) {
        if (reason.length() <= IncidentRecord.MOST_TEXT) {
            return reason;
        }
        return Stream.of("; ", ":")
                .mapToInt(mark -> reason.lastIndexOf(mark, IncidentRecord.MOST_TEXT))
                .filter(end -> end > 0)
                .mapToObj(end -> reason.substring(0, end))
                .findFirst()
                .orElse("its state cannot be used, for a reason that the log gives");
    }

    static Slots.@Nullable Entry orNull(Slots slots) {
        try {
            return slots.read();
        } catch (IllegalArgumentException e) {
            return null;
        }
    }
}
