package dev.reprise.kernel.internal.table;

import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.internal.host.Host;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One thread's part of a mode table: its duty in the schedule for the cores that are healthy now. Times are the agent's. It allocates nothing. */
public final class ThreadDispatcher {
    /** Idle time is lent with a quarter to spare, up to this much. */
    private static final long MOST_MARGIN_NANOS = 250_000;

    private static final long LAST_LOOK_NANOS = 200_000;

    /** How often a thread with no task looks for a diagnosis to go on with. */
    private static final long REST_NANOS = 10_000_000;

    private final Host host;
    private final RecoveryAgent agent;
    private final ModeTable modes;
    private final Runnable changed;
    private final List<Post> posts;

    private int schedule;
    private long origin;
    private long restUntil;

    /** The thread's duty in one schedule, with all that it needs for it. */
    private record Post(ScheduleTable.Duty duty, List<Runnable> assignments, ScheduleCursor[] cursors) {}

    private ThreadDispatcher(Host host, ModeTable modes, Runnable changed, List<Post> posts) {
        this.host = host;
        this.modes = modes;
        this.changed = changed;
        this.posts = posts;
        agent = host.agent();
    }

    /**
     * A dispatcher for each thread.
     *
     * @param changed run by each thread as it changes its schedule, to wake the others
     * @throws IllegalArgumentException if the agent lacks a task of the mode table
     */
    public static List<ThreadDispatcher> all(Host host, ModeTable modes, ReleaseClaims turns, Runnable changed) {
        List<Task<?>> tasks = modes.tasks();
        tasks.forEach(host::require);
        List<List<Post>> posts = Stream.<List<Post>>generate(ArrayList::new)
                .limit(modes.threads())
                .toList();
        for (ScheduleTable schedule : modes.schedules()) {
            List<Runnable> assignments = IntStream.range(0, schedule.places().size())
                    .mapToObj(task -> schedule.places().get(task).assignment(host, tasks.get(task)))
                    .toList();
            for (int thread = 0; thread < posts.size(); thread++) {
                ScheduleCursor[] cursors = schedule.duty(thread).tables().stream()
                        .map(table -> new ScheduleCursor(host, turns, tasks, assignments, table))
                        .toArray(ScheduleCursor[]::new);
                posts.get(thread).add(new Post(schedule.duty(thread), assignments, cursors));
            }
        }
        return posts.stream()
                .map(own -> new ThreadDispatcher(host, modes, changed, own))
                .toList();
    }

    /** The dispatcher of a mode table that has one thread. */
    public static ThreadDispatcher only(Host host, ModeTable modes, ReleaseClaims turns) {
        return all(host, modes, turns, () -> {}).get(0);
    }

    /** Puts the mode table's start at this time. */
    public void startAt(long nanoTime) {
        origin = nanoTime;
        takeUp(modes.scheduleFor(host.healthyCores()));
    }

    /** Whether the cores that are healthy now call for another schedule. */
    public boolean isOutdated() {
        return posts.size() > 1 && modes.scheduleFor(host.healthyCores()) != schedule;
    }

    /** When the next call is due. */
    public long dueAt() {
        ScheduleCursor first = first();
        return first == null ? restUntil : first.dueAt();
    }

    /** Makes the next call if it is due, and lends the time after it. False if none was due. */
    public boolean work() {
        if (isOutdated()) {
            finishBegun();
            takeUp(modes.scheduleFor(host.healthyCores()));
            for (ScheduleCursor cursor : post().cursors()) {
                cursor.catchUp();
            }
            changed.run();
        }
        if (dueAt() - agent.nanoTime() > 0) {
            return false;
        }
        step();
        lendIdleTime();
        return true;
    }

    /** Makes the next call, skips it, or puts it off. */
    public void step() {
        ScheduleCursor first = first();
        if (first == null) {
            restUntil = agent.nanoTime() + REST_NANOS;
        } else {
            first.step();
        }
    }

    /** Lends the agent most of the time until the next call, or until another thread needs the core. */
    public void lendIdleTime() {
        ScheduleCursor first = first();
        lend(first == null ? restUntil - REST_NANOS / 4 : first.freeUntil());
    }

    /**
     * When to lend idle time again, shortly before the next call. A test then finds a fault that began during the wait, before any job has
     * met it.
     */
    public long lastLookAt() {
        return dueAt() - quietNanos(LAST_LOOK_NANOS);
    }

    public void takeLastLook() {
        lend(dueAt());
    }

    /** For how long before the next call it may spin, of the time that it wants to. */
    public long spinNanos(long wanted) {
        boolean crowded = modes.schedules().get(schedule).cores() > Math.max(1, host.healthyCores());
        return post().duty().alone() && !crowded ? quietNanos(wanted) : 0;
    }

    /** Finishes the jobs that are between their replicas. */
    public void finishBegun() {
        for (ScheduleCursor cursor : post().cursors()) {
            cursor.finishBegun();
        }
    }

    /** How much of some time before the next call no other thread needs the core. */
    private long quietNanos(long most) {
        ScheduleCursor first = first();
        return first == null ? 0 : Math.max(0, Math.min(most, first.dueAt() - first.freeFrom()));
    }

    private void lend(long until) {
        long free = until - agent.nanoTime();
        if (free > 0 && !isOutdated()) {
            long end = until - Math.min(free / 4, MOST_MARGIN_NANOS);
            if (post().duty().yields()) {
                host.diagnose(end);
            } else {
                agent.idle(end);
            }
        }
    }

    private void takeUp(int next) {
        schedule = next;
        restUntil = origin;
        // All, so that the agent knows which of this thread's tasks are about to leave it.
        for (int task = 0; task < post().assignments().size(); task++) {
            post().assignments().get(task).run();
        }
        for (ScheduleCursor cursor : post().cursors()) {
            cursor.startAt(origin);
        }
    }

    private @Nullable ScheduleCursor first() {
        ScheduleCursor first = null;
        for (ScheduleCursor cursor : post().cursors()) {
            first = first == null || cursor.dueAt() - first.dueAt() < 0 ? cursor : first;
        }
        return first;
    }

    private Post post() {
        return posts.get(schedule);
    }
}
