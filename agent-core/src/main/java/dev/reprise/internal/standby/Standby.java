package dev.reprise.internal.standby;

import dev.reprise.Health;
import dev.reprise.RecoveryAgent;
import dev.reprise.internal.base.text.Durations;
import dev.reprise.internal.base.text.Log;
import dev.reprise.internal.cores.Clock;
import dev.reprise.internal.job.Dispatcher;
import dev.reprise.internal.standby.peer.FailureDetector;
import dev.reprise.internal.standby.peer.PairFile;
import dev.reprise.internal.standby.peer.Peer;
import dev.reprise.internal.state.replica.Notice;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Watches the active process, and takes its place when it can no longer run. One thread calls {@link #turn}, and any the methods that
 * only tell or show something.
 */
public final class Standby {
    private static final Log LOG = Log.of(RecoveryAgent.class);

    private static final long LOOK_NANOS = 4_000_000;
    private static final long MOST_PULSE_NANOS = 10_000_000;
    private static final long FENCE_LOOK_NANOS = 200_000;

    /** How long to wait for a killed process before saying so, and for a dead one's files before doing without. */
    private static final long PATIENCE_NANOS = 1_000_000_000;

    private static final long REHEARSAL_NANOS = 250_000_000;

    /** Rehearsals of a large state are further apart, so that they take this small a part of the time. */
    private static final int REHEARSAL_SHARE = 200;

    /**
     * @param onActive what the application does before its first job here
     * @param hasEstimatesFile whether a lone process has read the quarantine from a file, where an operator may have changed it
     */
    public record Settings(
            long takeoverNanos,
            long resumeNanos,
            long periodNanos,
            List<Runnable> onActive,
            boolean hasEstimatesFile) {}

    private final Membership member;
    private final PairFile pair;
    private final Settings settings;
    private final Inheritance inheritance;
    private final FailureDetector silence;
    private final AtomicLong looks = new AtomicLong();

    /** The process that was active at the last look, if there has been one. */
    private @Nullable Peer peer;

    private String ending = Endings.DIED;
    private long lookedAt = System.nanoTime();
    private long rehearseAt = lookedAt;
    private long lastBeat;
    private long firstPulse;

    /** Whether a peer has been seen to run, so that its state is current however old. */
    private boolean witnessed;

    private int callbacksDone;
    private boolean toldOfSize;

    /** What became of a peer. Joining strings for the first time takes milliseconds, so they are joined by {@code concat}. */
    private static final class Endings {
        static final String DIED = ", which had died";
        static final String CLOSED = ", which had closed its agent";
        static final String FROZEN = ", which had frozen and was killed";
        static final String STUCK = ", which had stopped giving verdicts and was killed";

        private Endings() {}
    }

    public Standby(Membership member, Settings settings, Dispatcher dispatcher, Clock clock) {
        this.member = member;
        this.settings = settings;
        pair = member.pair;
        inheritance = new Inheritance(member, dispatcher, clock);
        silence = new FailureDetector(settings.takeoverNanos(), LOOK_NANOS, settings.periodNanos());
    }

    /** Looks once, becomes active if that is due, and returns how long to sleep. If a callback throws, the next turn calls it again. */
    public long turn() {
        if (member.active) {
            showActive();
            tellOfSize();
            return Math.min(settings.takeoverNanos() / 8, MOST_PULSE_NANOS);
        } else if (pair.active() == member.self || look()) {
            becomeActive();
            return 0;
        }
        return LOOK_NANOS;
    }

    /** Shows that this process runs, if it has been elected. */
    public void showActive() {
        if (pair.active() == member.self) {
            pair.showActive();
        }
    }

    public boolean isActive() {
        return member.active;
    }

    /** Whether it is active, or was and has no successor. Only then may it write files that both name. */
    public boolean wasLastActive() {
        return member.active && (pair.active() == member.self || pair.active() == PairFile.NOBODY);
    }

    /** Whether it was active, and the pair's file names another process. It then runs no job. */
    public boolean isDisplaced() {
        return member.active && pair.active() != member.self;
    }

    /** How often it has looked at the active process. */
    public long looks() {
        return looks.get();
    }

    public Health.Role role() {
        if (!member.active) {
            return Health.Role.STANDBY;
        }
        return pair.hasStandby() ? Health.Role.ACTIVE : Health.Role.ALONE;
    }

    /**
     * Offers the work to a standby, once no job and no turn can run. False if none takes it, as when both processes are being stopped; this one is then
     * still the active one.
     */
    public boolean handOver() {
        if (!pair.hasStandby() || !pair.elect(member.self, PairFile.NOBODY)) {
            return false;
        }
        long start = System.nanoTime();
        while (pair.active() == PairFile.NOBODY && pair.hasStandby() && System.nanoTime() - start < PATIENCE_NANOS) {
            LockSupport.parkNanos(FENCE_LOOK_NANOS);
        }
        return !pair.elect(PairFile.NOBODY, member.self);
    }

    /** Leaves the pair, once no job and no turn can run. */
    public void leave() {
        member.close();
    }

    /** Returns whether this process has been elected. */
    private boolean look() {
        long active = pair.active();
        if (active == PairFile.NOBODY) {
            ending = Endings.CLOSED;
            return pair.elect(active, member.self);
        }
        Peer watched = watch(active);
        long now = System.nanoTime();
        long beat = pair.beat();
        long pulse = pair.pulse();
        FailureDetector.Finding finding = silence.look(now - lookedAt, pulse, beat, member.asked.get());
        boolean beating = beat != lastBeat;
        witnessed |= beating || pulse != firstPulse;
        lookedAt = now;
        lastBeat = beat;
        if (!beating && watched.cannotRun()) {
            ending = Endings.DIED;
        } else if (finding != FailureDetector.Finding.ALIVE) {
            ending = finding == FailureDetector.Finding.FROZEN ? Endings.FROZEN : Endings.STUCK;
        } else {
            pair.showStandby();
            looks.incrementAndGet();
            rehearseIfDue(now);
            return false;
        }
        return fence(watched) && pair.elect(active, member.self);
    }

    private Peer watch(long identity) {
        if (peer == null || peer.identity != identity) {
            peer = new Peer(identity);
            lastBeat = pair.beat();
            firstPulse = pair.pulse();
            silence.restart();
        }
        return peer;
    }

    /** False unless the peer is known to be unable to run. */
    private boolean fence(Peer watched) {
        watched.kill();
        if (await(watched, false)) {
            return true;
        }
        LOG.warn(
                "Process {} is silent, but has not ended a second after it was killed. This one waits, so that two never actuate",
                watched.pid());
        return false;
    }

    private static boolean await(Peer watched, boolean wholly) {
        long start = System.nanoTime();
        while (!(wholly ? watched.hasEnded() : watched.cannotRun())) {
            if (System.nanoTime() - start > PATIENCE_NANOS) {
                return false;
            }
            LockSupport.parkNanos(FENCE_LOOK_NANOS);
        }
        return true;
    }

    private void rehearseIfDue(long now) {
        if (now - rehearseAt >= 0) {
            inheritance.rehearse();
            rehearseAt = now
                    + Math.max(
                            REHEARSAL_NANOS,
                            Math.min(REHEARSAL_SHARE * (System.nanoTime() - now), 20 * REHEARSAL_NANOS));
        }
    }

    private void becomeActive() {
        pair.showActive();
        pair.forgetStandby();
        if (peer != null && !settings.onActive().isEmpty() && !ending.equals(Endings.CLOSED)) {
            // A device that only one process may open is free once the last one's files are closed.
            await(peer, true);
        }
        for (; callbacksDone < settings.onActive().size(); callbacksDone++) {
            settings.onActive().get(callbacksDone).run();
        }
        if (peer != null && witnessed) {
            inheritance.take(
                    Notice.TOOK_OVER,
                    "process ".concat(Long.toString(peer.pid())).concat(ending),
                    null,
                    true);
        } else {
            restart();
        }
        member.active = true;
    }

    /** Nobody knows what has happened to the plant since the state was saved, so its age decides. */
    private void restart() {
        long age = inheritance.ageNanos();
        String inWords = Durations.format((double) age);
        String obstacle = age > settings.resumeNanos()
                ? "its state is " + inWords + " old, and resume-within is "
                        + Durations.format((double) settings.resumeNanos())
                : member.discarded;
        boolean withCores = !pair.wasAlone() || (obstacle == null && !settings.hasEstimatesFile());
        if (!inheritance.take(Notice.RESUMED, inWords, obstacle, withCores) && obstacle == null) {
            LOG.info("The tasks start anew, since {} holds no state to go on from", member.directory);
        }
    }

    private void tellOfSize() {
        if (member.oversized != null && !toldOfSize) {
            toldOfSize = true;
            LOG.warn(
                    "The state and the inputs of task {} do not fit the state file, so a takeover would start it anew; raise its state-limit",
                    member.oversized);
        }
    }
}
