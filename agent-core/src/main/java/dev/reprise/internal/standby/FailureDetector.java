package dev.reprise.internal.standby;

import dev.reprise.internal.job.StandbyLink;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** Decides, from a standby's looks at the active process, when that, or one of its tasks, has been silent for too long. One thread. */
final class FailureDetector {
    /** How late a busy scheduler may wake a thread. A look that is later still was held up by something that held up the peer too. */
    private static final long LATENESS_NANOS = 5_000_000;

    /** What the looks show. */
    enum Finding {
        ALIVE,
        /** None of its threads has run. */
        FROZEN,
        /** It runs, but some task comes through no job, or it never ends its closing. */
        STUCK
    }

    /** What a look has seen of one task, and for how long. The caller writes the first three. */
    static final class Watched {
        long beat;
        boolean paused;

        /** How often the standby's own application has asked for a job. */
        long asked;

        private final long limitNanos;
        private final long demandLastsNanos;
        private long lastBeat;
        private long lastAsked;
        private long silentNanos;
        private long unaskedNanos;

        private Watched(long limitNanos, long periodNanos) {
            this.limitNanos = limitNanos;
            demandLastsNanos = periodNanos + periodNanos / 2 + 2 * LATENESS_NANOS;
        }
    }

    final List<Watched> tasks;

    /** Whether the process has yet to open its devices, so that a pause is no reason for its silence. The caller writes it. */
    boolean opening;

    private final long limitNanos;
    private final long mostCountedNanos;
    private long pulse;
    private long frozenNanos;
    private long closingNanos;
    private boolean beating;

    /**
     * @param limitNanos for the task with the shortest period. Each other has three times the rest of its own period more
     * @param lookNanos the time between looks
     */
    FailureDetector(long limitNanos, long lookNanos, List<Long> periodsNanos) {
        this(limitNanos, lookNanos, periodsNanos, periodsNanos);
    }

    /** @param askedEvery for each task, the period at which the standby's own application asks for it */
    FailureDetector(long limitNanos, long lookNanos, List<Long> periodsNanos, List<Long> askedEvery) {
        this.limitNanos = limitNanos;
        mostCountedNanos = lookNanos + LATENESS_NANOS;
        long shortest = Collections.min(periodsNanos);
        tasks = IntStream.range(0, periodsNanos.size())
                .mapToObj(
                        task -> new Watched(limitNanos + 3 * (periodsNanos.get(task) - shortest), askedEvery.get(task)))
                .toList();
    }

    /** Another process has become active, and this is the first look at it. */
    void restart(long pulseNow) {
        pulse = pulseNow;
        frozenNanos = 0;
        closingNanos = 0;
        tasks.forEach(task -> {
            task.lastBeat = task.beat;
            task.silentNanos = 0;
        });
    }

    /** Whether it had run between the last two looks. */
    boolean hasMoved() {
        return beating;
    }

    /** @param nanos since the last look */
    Finding look(long nanos, long pulseNow, boolean closing) {
        long counted = Math.min(nanos, mostCountedNanos);
        boolean begun = false;
        boolean everAsked = false;
        beating = pulseNow != pulse;
        for (Watched task : tasks) {
            begun |= rests(task) || Beat.of(task.beat) == Beat.RUNNING;
            everAsked |= task.asked != 0;
            beating |= task.beat != task.lastBeat;
        }
        boolean stuck = false;
        for (Watched task : tasks) {
            stuck |= isSilent(task, closing ? 0 : counted, begun, everAsked);
        }
        pulse = pulseNow;
        frozenNanos = beating ? 0 : frozenNanos + counted;
        closingNanos = closing ? closingNanos + counted : 0;
        if (stuck || closingNanos >= Math.max(limitNanos, StandbyLink.TRANSITION_NANOS)) {
            return frozenNanos > limitNanos / 2 ? Finding.FROZEN : Finding.STUCK;
        }
        return frozenNanos >= limitNanos ? Finding.FROZEN : Finding.ALIVE;
    }

    private boolean rests(Watched task) {
        return task.paused && !opening;
    }

    private boolean isSilent(Watched task, long nanos, boolean begun, boolean everAsked) {
        Beat beat = Beat.of(task.beat);
        task.unaskedNanos = task.asked == task.lastAsked ? task.unaskedNanos + nanos : 0;
        // Where neither application asks for its jobs, killing one would gain nothing. One that has never asked for any
        // may be waiting to be active.
        boolean wanted =
                everAsked ? task.asked != 0 && task.unaskedNanos <= task.demandLastsNanos : beat != Beat.NOT_STARTED;
        boolean excused = rests(task) || task.beat != task.lastBeat || (beat == Beat.NOT_STARTED && begun);
        task.silentNanos = excused ? 0 : task.silentNanos + (wanted ? nanos : 0);
        task.lastBeat = task.beat;
        task.lastAsked = task.asked;
        return task.silentNanos
                >= (beat == Beat.RUNNING ? task.limitNanos : Math.max(task.limitNanos, StandbyLink.TRANSITION_NANOS));
    }
}
