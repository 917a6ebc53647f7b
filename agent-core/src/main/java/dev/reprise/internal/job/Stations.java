package dev.reprise.internal.job;

import dev.reprise.internal.base.concurrent.Entry;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives each thread that runs jobs a station of its own, and posts each task at the station of the thread that calls it.
 * No thread waits for another. It allocates only for a thread beyond those that it was made ready for.
 */
public final class Stations {
    private final AtomicBoolean closing = new AtomicBoolean();
    private final Maker maker;
    private volatile Station[] all = {};
    private volatile Entry[] entries = {};
    private final Supplier<Entry[]> allEntries = this::entries;

    /** Whether a task has ever left the first station. */
    private volatile boolean spread;

    /** A station whose thread the watchdog has found stuck, if any. */
    private volatile @Nullable Station stuck;

    /** Makes a station, with its place among them all. */
    public interface Maker {
        Station make(int index, Entry entry);
    }

    /** @param ready how many to make now */
    public Stations(int ready, Maker maker) {
        this.maker = maker;
        do {
            add();
        } while (all.length < ready);
    }

    /** Where every task is posted until it has run. */
    public Station first() {
        return all[0];
    }

    /** Admits nobody new. */
    public void beginClosing() {
        closing.set(true);
    }

    public boolean closing() {
        return closing.get();
    }

    public boolean isInside(Thread thread) {
        for (Entry entry : entries) {
            if (entry.isInside(thread)) {
                return true;
            }
        }
        return false;
    }

    /** Whether closing has ended every thread's last job. */
    public boolean isShut() {
        return Stream.of(entries).allMatch(Entry::isShut);
    }

    /** Whether the watchdog found some thread stuck at its last tick. */
    public boolean isAnyStuck() {
        return stuck != null;
    }

    Station[] all() {
        return all;
    }

    private Entry[] entries() {
        return entries;
    }

    /**
     * Enters the calling thread's station, with a task posted there. False if the agent is closing.
     *
     * @throws IllegalStateException if the thread is inside already, or another is running the task
     */
    boolean enter(Posting posting) {
        return posting.admission.enterAgain() || enterElsewhere(posting);
    }

    /** Enters the calling thread's station for work between jobs. Null if it has none, or the agent is closing. */
    @Nullable
    Station enterBetweenJobs() {
        Station own = enterOwn(Entry.NO_TASK);
        // While all tasks are at one station, the host may be calling from one thread after another.
        return own == null && !spread && first().entry.takeOver(Entry.NO_TASK) ? first() : own;
    }

    /** Gives the calling thread a station before its first job, so that no job has to make one. */
    public void reserve() {
        Station own = enterOwn(Entry.NO_TASK);
        while (own == null && !closing()) {
            own = isAbandoned(first()) && first().entry.takeOver(Entry.NO_TASK)
                    ? first()
                    : takeSpare(Entry.NO_TASK, false);
        }
        if (own != null) {
            own.entry.leave();
        }
    }

    /** Has the watchdog run this each time that it finds the calling thread hung, if that has a station. */
    public void onHang(Runnable action) {
        Station own = enterOwn(Entry.NO_TASK);
        if (own != null) {
            own.vigil.onHang = action;
            own.entry.leave();
        }
    }

    /** Unpins the calling thread. Unless it is inside, any thread may then have its station. */
    public void release() {
        for (Station station : all) {
            boolean entered = station.entry.enter(Entry.NO_TASK);
            station.mover.release();
            if (entered) {
                station.entry.disown();
                station.entry.leave();
            }
        }
    }

    @SuppressWarnings("ReferenceEquality")
    void showStuck(@Nullable Station station) {
        if (stuck != station) {
            stuck = station;
        }
    }

    @SuppressWarnings("ReferenceEquality")
    boolean isAnotherStuck(Station own) {
        Station station = stuck;
        return station != null && station != own;
    }

    /** Shuts each station that nobody is inside. True once the only threads left inside will never leave. */
    boolean shut(Predicate<Thread> lost) {
        boolean done = true;
        for (Station station : all) {
            if (!station.entry.isShut() && !station.entry.shut()) {
                Thread inside = station.entry.owner();
                done &= station.vigil.hung || (inside != null && lost.test(inside));
            }
        }
        return done;
    }

    void nudge() {
        for (Station station : all) {
            station.nudged = true;
        }
    }

    /** How many stations before this one have tasks. */
    @SuppressWarnings("ReferenceEquality")
    int rankOf(Station own) {
        int rank = 0;
        for (Station station : all) {
            if (station == own) {
                break;
            }
            rank += station.tasks.get() > 0 ? 1 : 0;
        }
        return rank;
    }

    @SuppressWarnings("ReferenceEquality")
    private boolean enterElsewhere(Posting posting) {
        Station own = enterOwn(posting.task);
        while (own == null && !closing()) {
            own = takeOver(posting);
        }
        if (own == null) {
            return false;
        } else if (!posting.admission.moveTo(own.entry, allEntries)) {
            own.entry.leave();
            throw new Occupied();
        }
        Station left = posting.lastStation();
        posting.admittedAt(own);
        if (left != own) {
            spread = true;
            own.tasks.incrementAndGet();
            if (left.tasks.decrementAndGet() == 0) {
                left.vacate();
            }
            nudge();
        }
        return true;
    }

    private @Nullable Station enterOwn(int task) {
        for (Station station : all) {
            if (station.entry.enter(task)) {
                return station;
            }
        }
        if (!closing() && isInside(Thread.currentThread())) {
            throw new Occupied();
        }
        return null;
    }

    /** A thread with no station takes the task's, unless another thread still needs that. Else it takes a spare. */
    private @Nullable Station takeOver(Posting posting) {
        Station last = posting.lastStation();
        if (last.entry.runs(posting.task)) {
            throw new Occupied();
        }
        boolean free = last.tasks.get() == 1 || isAbandoned(last);
        return free && last.entry.takeOver(posting.task) ? last : takeSpare(posting.task, true);
    }

    /**
     * Null if there was none, in which case one has been made.
     *
     * @param fromLiving whether to take one whose thread lives on, but has no task
     */
    private @Nullable Station takeSpare(int task, boolean fromLiving) {
        for (int pass = 0; pass < (fromLiving ? 2 : 1); pass++) {
            for (Station station : all) {
                if (station.tasks.get() == 0 && (pass == 1 || isAbandoned(station)) && station.entry.takeOver(task)) {
                    return station;
                }
            }
        }
        if (!closing()) {
            add();
        }
        return null;
    }

    private static boolean isAbandoned(Station station) {
        Thread owner = station.entry.owner();
        return owner == null || !owner.isAlive();
    }

    private synchronized void add() {
        if (all.length == Entry.MOST) {
            throw Messages.tooManyThreads();
        }
        Station[] more = Arrays.copyOf(all, all.length + 1);
        more[all.length] = maker.make(all.length, new Entry(closing));
        entries = Stream.of(more).map(station -> station.entry).toArray(Entry[]::new);
        all = more;
    }

    /** A class of its own, because the JIT makes a hot class's strings on the thread that runs it. */
    private static final class Occupied extends IllegalStateException {
        private static final long serialVersionUID = 1L;

        Occupied() {
            super(
                    "the agent is running a job already; call each task from one thread at a time, and never from a callback");
        }
    }
}
