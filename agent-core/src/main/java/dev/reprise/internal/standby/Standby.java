package dev.reprise.internal.standby;

import static java.util.Objects.requireNonNull;

import dev.reprise.Health;
import dev.reprise.Platform;
import dev.reprise.internal.cores.Clock;
import dev.reprise.internal.job.Dispatcher;
import dev.reprise.internal.job.StandbyLink;
import dev.reprise.internal.job.Watchdog;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.recovery.pool.SharedPool;
import dev.reprise.internal.standby.os.OperatingSystem;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A process's life in a pair. One thread calls {@link #turn}, and any the methods that only tell or show something.
 *
 * <pre>
 *            elected           has the tasks             its devices are open        closes
 * standby ------------> ... -----------------> opening ----------------------> active ------> hands over, or calls its fail-safes</pre>
 */
public final class Standby {
    private static final long MOST_PULSE_NANOS = 10_000_000;
    private static final long REHEARSAL_NANOS = 250_000_000;

    /** Rehearsals of a large state are further apart, so that they take this small a part of the time. */
    private static final int REHEARSAL_SHARE = 200;

    /**
     * @param onActive what the application does before its first job here
     * @param hasEstimatesFile whether a lone process has read the quarantine from a file, where an operator may have changed it
     */
    public record Settings(long takeoverNanos, long resumeNanos, List<Runnable> onActive, boolean hasEstimatesFile) {}

    private final Membership member;
    private final OperatingSystem system;
    private final Settings settings;
    private final Dispatcher dispatcher;
    private final CoresPart cores;
    private final PeerMonitor peerMonitor;
    private final Inheritance inheritance;
    private final Repair repair;
    private final AtomicLong looks = new AtomicLong();

    private volatile boolean elected;
    private volatile long electedAt;
    private volatile boolean ousted;
    private long lastPulse;
    private boolean inherited;
    private int callbacksDone;
    private long rehearseAt;

    public Standby(
            Membership member,
            Settings settings,
            Dispatcher dispatcher,
            Watchdog watchdog,
            SharedPool pool,
            Clock clock,
            RunHeader run,
            Platform platform) {
        this.member = member;
        this.settings = settings;
        this.dispatcher = dispatcher;
        system = member.system;
        cores = new CoresPart(system, run, platform, pool, clock);
        member.cores = cores;
        peerMonitor = new PeerMonitor(member, dispatcher.statuses(), settings.takeoverNanos());
        inheritance = new Inheritance(member, dispatcher, clock, settings);
        repair = new Repair(member, dispatcher.statuses(), watchdog);
        rehearseAt = system.nanoTime();
    }

    /** Looks once, becomes active if that is due, and returns how long to sleep. If a callback throws, the next turn calls it again. */
    public long turn() {
        if (member.active) {
            showActive();
            ousted |= !isDisplaced() && !repair.mend();
            return pulseNanos();
        } else if (elected || standBy()) {
            becomeActive();
            return 0;
        }
        return PeerMonitor.LOOK_NANOS;
    }

    /** How often the process must show that it runs. */
    public long pulseNanos() {
        return Math.min(settings.takeoverNanos() / 8, MOST_PULSE_NANOS);
    }

    /** Shows that this process runs, if it has been elected. */
    public void showActive() {
        if (elected && !member.isDisplaced()) {
            pair().showActive();
        }
    }

    /** Shows whether the process is ending in good order, so that its tasks' silence is no reason to kill it. */
    public void showClosing(boolean closing) {
        if (elected && !member.isDisplaced()) {
            pair().showClosing(closing);
        }
    }

    public boolean isActive() {
        return member.active;
    }

    public boolean isElected() {
        return elected;
    }

    /** Whether it has been elected within the last second, and has yet to open its devices. */
    public boolean isStillOpening() {
        return elected && !member.active && system.nanoTime() - electedAt < PeerMonitor.PATIENCE_NANOS;
    }

    /** Whether it has stood by, and has so lately been elected that it need have had no job yet. */
    public boolean isTakingOver() {
        return elected && looks.get() > 0 && system.nanoTime() - electedAt < StandbyLink.TRANSITION_NANOS;
    }

    /** Whether it is active, or was and has no successor. Only then may it write files that both name. */
    public boolean wasLastActive() {
        return member.active && (!member.isDisplaced() || pair().active() == PairFile.NOBODY);
    }

    /** Whether it was active, and another process has its place. It then runs no job. */
    public boolean isDisplaced() {
        return member.active && (ousted || member.isDisplaced());
    }

    /** Whether the directory holds less than a takeover needs. */
    public boolean isDegraded() {
        return member.trouble != null;
    }

    /** How often it has looked for the active process. */
    public long looks() {
        return looks.get();
    }

    /** How many there have been in this directory. */
    public long takeovers() {
        return cores.takeovers;
    }

    public Health.Role role() {
        if (!member.active) {
            return Health.Role.STANDBY;
        }
        return pair().hasStandby() ? Health.Role.ACTIVE : Health.Role.ALONE;
    }

    /**
     * Offers the work to a standby, once no job and no turn can run. False if none takes it, as when both processes are being stopped; this one is
     * then still the active one.
     */
    public boolean handOver() {
        PairFile pair = pair();
        if (!pair.hasStandby()) {
            return false;
        }
        member.own(false);
        long offer = PairFile.offerOf(member.self);
        if (!pair.elect(member.self, offer)) {
            member.own(true);
            return false;
        }
        long start = system.nanoTime();
        while (pair.active() == offer && pair.hasStandby() && system.nanoTime() - start < PeerMonitor.PATIENCE_NANOS) {
            system.sleep(PeerMonitor.FENCE_LOOK_NANOS);
        }
        // If the file has been lost meanwhile, the standby may have been elected before.
        boolean taken = !pair.elect(offer, member.self);
        member.own(!taken);
        return taken;
    }

    /** Leaves the pair, once no job and no turn can run. */
    public void leave() {
        member.close();
    }

    private PairFile pair() {
        return requireNonNull(member.session).pair();
    }

    /** Returns whether this process has been elected. */
    private boolean standBy() {
        Session session = repair.follow();
        if (session != null && peerMonitor.look(session)) {
            lastPulse = session.pair().pulse();
            electedAt = system.nanoTime();
            elected = true;
            return true;
        }
        looks.incrementAndGet();
        long now = system.nanoTime();
        if (session != null && now - rehearseAt >= 0) {
            inheritance.rehearse(session.state());
            rehearseAt = now
                    + Math.max(
                            REHEARSAL_NANOS,
                            Math.min(REHEARSAL_SHARE * (system.nanoTime() - now), 20 * REHEARSAL_NANOS));
        }
        return false;
    }

    /** The tasks come first, so that {@code onActive} can pause or reset them. */
    private void becomeActive() {
        showActive();
        if (!inherited) {
            Session session = requireNonNull(member.session);
            String predecessor = peerMonitor.predecessor();
            session.pair().forgetStandby();
            showClosing(false);
            expectTasks(session.state(), predecessor != null);
            inheritance.take(session, predecessor, lastPulse);
            inherited = true;
            member.own(true);
            if (!settings.onActive().isEmpty()) {
                peerMonitor.awaitFiles();
            }
        }
        for (; callbacksDone < settings.onActive().size(); callbacksDone++) {
            settings.onActive().get(callbacksDone).run();
        }
        member.active = true;
    }

    private void expectTasks(StateFile file, boolean takeover) {
        for (int task = 0; task < file.tasks().size(); task++) {
            Slots slots = file.tasks().get(task).state();
            long beat = slots.beat();
            boolean expected = takeover && Beat.of(beat) != Beat.NOT_STARTED;
            slots.beat((expected ? Beat.EXPECTED : Beat.NOT_STARTED).at(Beat.nextJobOf(beat) - 1));
            if (expected) {
                dispatcher.expect(task);
            }
        }
    }
}
