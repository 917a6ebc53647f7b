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
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A process's life in a pair. One thread calls {@link #turn}, and any the methods that only tell or show something.
 *
 * <pre>
 *            elected           has the tasks             its devices are open        closes
 * standby ------------> ... -----------------> opening ----------------------> active ------> hands over, or calls its fail-safes
 *    ^                                                                           |
 *    +---------------------- hands over to another version ----------------------+</pre>
 */
public final class Standby {
    private static final long MOST_PULSE_NANOS = 10_000_000;
    private static final long REHEARSAL_NANOS = 250_000_000;

    /** Rehearsals of a large state are further apart, so that they take this small a part of the time. */
    private static final int REHEARSAL_SHARE = 200;

    /**
     * @param onActive what the application does before its first job here
     * @param onStandby what it does after its last, if it lives on
     * @param hasEstimatesFile whether a lone process has read the quarantine from a file, where an operator may have changed it
     */
    public record Settings(
            long takeoverNanos,
            long resumeNanos,
            List<Runnable> onActive,
            List<Runnable> onStandby,
            boolean hasEstimatesFile) {}

    public final Terms terms = new Terms();

    private final Membership member;
    private final OperatingSystem system;
    private final Settings settings;
    private final Dispatcher dispatcher;
    private final CoresPart cores;
    private final StatusBoard board;
    private final Succession succession;
    private final Abdication abdication;
    private final Inheritance inheritance;
    private final Repair repair;
    private final AtomicLong looks = new AtomicLong();

    private volatile boolean elected;
    private volatile long electedAt;
    private volatile boolean ousted;
    private volatile Standing standing = Standing.SAME;

    private @Nullable PeerMonitor peerMonitor;

    /** The version whose files it is in, or whose work it is taking. */
    private volatile @Nullable OtherVersion other;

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
        board = new StatusBoard(member);
        succession = new Succession(member, dispatcher.statuses(), board, settings.resumeNanos());
        abdication = new Abdication(member, dispatcher, watchdog, board, settings);
        inheritance = new Inheritance(member, dispatcher, clock, settings);
        repair = new Repair(member, dispatcher.statuses(), watchdog);
        rehearseAt = system.nanoTime();
    }

    /** Looks once, becomes active if that is due, and returns how long to sleep. If a callback throws, the next turn calls it again. */
    public long turn() {
        long nanos = member.active ? serve() : elected ? becomeActive() : standBy();
        if (member.active || !elected) {
            board.post(role(), standing, member.active ? null : other);
        }
        return nanos;
    }

    /** How often the process must show that it runs. */
    public long pulseNanos() {
        return Math.min(settings.takeoverNanos() / 8, MOST_PULSE_NANOS);
    }

    /** Shows that this process runs, if it has been elected. */
    public void showActive() {
        Session session = member.session;
        if (session != null && !abdication.silent && session.pair().active() == member.self) {
            session.pair().showActive();
        }
    }

    /** Shows whether the process is ending in good order, so that its tasks' silence is no reason to kill it. */
    public void showClosing(boolean closing) {
        Session session = member.session;
        if (session != null && session.pair().active() == member.self) {
            session.pair().showClosing(closing);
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
        Session session = member.session;
        return member.active
                && (!member.isDisplaced() || (session != null && session.pair().active() == PairFile.NOBODY));
    }

    /** Whether it was active, and another process has its place. It then runs no job. */
    public boolean isDisplaced() {
        return member.active && (ousted || member.isDisplaced());
    }

    /** Whether the directory holds less than a takeover needs. */
    public boolean isDegraded() {
        return member.trouble != null || isShadowStuck();
    }

    /** Whether a law does not return in the shadow, so that no turn follows. */
    public boolean isShadowStuck() {
        OtherVersion theirs = other;
        return theirs != null && theirs.shadow.isStuck();
    }

    /** Tells of that in the turns' place. The background thread. */
    public void watchShadow() {
        if (isShadowStuck()) {
            if (board.request() != null) {
                board.answer("its law hangs in the shadow");
            }
            board.post(role(), standing, other);
        }
    }

    /** How often it has looked for the active process. */
    public long looks() {
        return looks.get();
    }

    /** How many there have been in this directory. */
    public long takeovers() {
        return cores.takeovers;
    }

    public List<Health.ProcessHealth> processes() {
        return board.processes();
    }

    public Health.Role role() {
        Session session = member.session;
        if (!member.active || session == null) {
            return standing.isCandidate() ? Health.Role.CANDIDATE : Health.Role.STANDBY;
        }
        return session.pair().hasSuccessor() ? Health.Role.ACTIVE : Health.Role.ALONE;
    }

    /**
     * Offers the work to a standby, once no job and no turn can run. False if none takes it, as when both processes are being stopped; this one is
     * then still the active one.
     */
    public boolean handOver() {
        PairFile pair = pair();
        if (!pair.hasSuccessor()) {
            return false;
        }
        member.own(false);
        long offer = PairFile.offerOf(member.self);
        if (!pair.elect(member.self, offer)) {
            member.own(true);
            return false;
        }
        long start = system.nanoTime();
        while (pair.active() == offer
                && pair.hasSuccessor()
                && system.nanoTime() - start < PeerMonitor.PATIENCE_NANOS) {
            system.sleep(PeerMonitor.FENCE_LOOK_NANOS);
        }
        // If the file has been lost meanwhile, the standby may have been elected before.
        boolean taken = !pair.elect(offer, member.self);
        member.own(!taken);
        return taken;
    }

    /** Leaves the pair, once no job and no turn can run. */
    public void leave() {
        board.withdraw();
        member.close();
    }

    private PairFile pair() {
        return requireNonNull(member.session).pair();
    }

    private long serve() {
        showActive();
        Abdication.Step step = isDisplaced()
                ? Abdication.Step.STAYS
                : abdication.turn(requireNonNull(member.session), system.nanoTime() - electedAt, !terms.owesRun());
        if (step == Abdication.Step.HAS_LEFT) {
            board.hasTheWork();
            resign();
            return PeerMonitor.FENCE_LOOK_NANOS;
        } else if (step == Abdication.Step.WAITS) {
            return PeerMonitor.FENCE_LOOK_NANOS;
        }
        ousted |= !isDisplaced() && !repair.mend();
        return pulseNanos();
    }

    private long standBy() {
        Session session = repair.follow();
        other = succession.follow(session);
        if (session != null) {
            standing = session.standing();
            if (peerMonitor == null || !peerMonitor.session.equals(session)) {
                peerMonitor = new PeerMonitor(
                        member, session, other == null ? member.application : other.application, dispatcher.statuses());
            }
            if (peerMonitor.look(other == null || succession.mayTakeOver(other))) {
                lastPulse = session.pair().pulse();
                electedAt = system.nanoTime();
                elected = true;
                return becomeActive();
            }
        }
        looks.incrementAndGet();
        if (session == null || succession.isAsking()) {
            return session == null ? PeerMonitor.LOOK_NANOS : PeerMonitor.FENCE_LOOK_NANOS;
        }
        rehearse(session);
        return other == null ? PeerMonitor.LOOK_NANOS : other.shadow.look();
    }

    private void rehearse(Session session) {
        long now = system.nanoTime();
        if (now - rehearseAt >= 0) {
            Optional.ofNullable(cores.read(session.state().cores()))
                    .ifPresent(saved -> cores.takeovers = saved.takeovers());
            OtherVersion theirs = other;
            if (theirs == null) {
                inheritance.rehearse(session.state());
            } else {
                theirs.map();
            }
            rehearseAt = now
                    + Math.max(
                            REHEARSAL_NANOS,
                            Math.min(REHEARSAL_SHARE * (system.nanoTime() - now), 20 * REHEARSAL_NANOS));
        }
    }

    /** The tasks come first, so that {@code onActive} can pause or reset them. */
    private long becomeActive() {
        showActive();
        PeerMonitor watch = requireNonNull(peerMonitor);
        if (!inherited) {
            Succession.Step step = terms.isRunOpen() && system.nanoTime() - electedAt < PeerMonitor.PATIENCE_NANOS
                    ? Succession.Step.LATER
                    : requireNonNull(member.session).standing() == Standing.SAME
                            ? Succession.Step.DONE
                            : succession.take(requireNonNull(other), watch.handedBy());
            if (step != Succession.Step.DONE) {
                if (step == Succession.Step.GIVEN_UP) {
                    resign();
                }
                return PeerMonitor.FENCE_LOOK_NANOS;
            }
            inherit(watch);
        }
        try {
            for (; callbacksDone < settings.onActive().size(); callbacksDone++) {
                settings.onActive().get(callbacksDone).run();
            }
        } catch (RuntimeException | Error e) {
            if (!givesBack(watch, e)) {
                throw e;
            }
            return 0;
        }
        abdication.undo();
        member.probation.on =
                other != null && other.session.standing().isCandidate() && watch.handedBy() != PairFile.NOBODY;
        pair().showOpening(false);
        member.active = true;
        board.hasTheWork();
        return 0;
    }

    private void inherit(PeerMonitor watch) {
        Session session = requireNonNull(member.session);
        OtherVersion replaced = other;
        // A candidate may be promoted long after the last process has died.
        boolean late =
                replaced != null && replaced.session.standing().isCandidate() && watch.handedBy() == PairFile.NOBODY;
        String predecessor = late ? null : watch.predecessor();
        standing = Standing.SAME;
        if (replaced == null) {
            session.pair().forgetStandby();
        }
        showClosing(false);
        session.pair().showOpening(true);
        expectTasks(session.state(), predecessor != null);
        inheritance.take(session, predecessor, lastPulse, replaced);
        inherited = true;
        terms.begin();
        member.own(true);
        if (!settings.onActive().isEmpty()) {
            watch.awaitFiles();
        }
    }

    /** A version that has just been promoted, and cannot open its devices, hands back to the process that could. */
    private boolean givesBack(PeerMonitor watch, Throwable thrown) {
        if (other == null
                || !other.session.standing().isCandidate()
                || watch.handedBy() == PairFile.NOBODY
                || system.peer(watch.handedBy()).cannotRun()) {
            return false;
        }
        member.own(false);
        abdication.closeDevices();
        pair().handTo(watch.handedBy(), null);
        board.answer("its onActive threw " + thrown + ", so the version before has the work again");
        resign();
        return true;
    }

    private void resign() {
        terms.end();
        elected = false;
        inherited = false;
        callbacksDone = 0;
        peerMonitor = null;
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
