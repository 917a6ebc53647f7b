package dev.reprise.internal.standby;

import dev.reprise.Failure;
import dev.reprise.RecoveryAgent;
import dev.reprise.internal.base.text.Log;
import dev.reprise.internal.job.Dispatcher;
import dev.reprise.internal.job.Halt;
import dev.reprise.internal.job.Watchdog;
import dev.reprise.internal.standby.os.OperatingSystem;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How the active process gives its work to one of another version, and lives on: to a candidate or the version before when that asks, or to the version before when the law has failed. The
 * standby's thread.
 */
final class Abdication {
    private static final Log LOG = Log.of(RecoveryAgent.class);

    /** For how long it looks for a moment between all jobs, before it holds up some for the sake of others; and how long it waits for the journal's run to have begun. */
    private static final long PATIENCE_NANOS = 250_000_000;

    private final Membership member;
    private final OperatingSystem system;
    private final Halt halt;
    private final Watchdog watchdog;
    private final StatusBoard board;
    private final Standby.Settings settings;
    private boolean begun;
    private long begunAt;

    /** Set while a job of a law that has failed does not end, so that the version before takes this process for frozen, and kills it. Any thread. */
    volatile boolean silent;

    /** What a turn has come to. */
    enum Step {
        STAYS,
        WAITS,
        HAS_LEFT
    }

    Abdication(
            Membership member, Dispatcher dispatcher, Watchdog watchdog, StatusBoard board, Standby.Settings settings) {
        this.member = member;
        halt = new Halt(dispatcher);
        this.watchdog = watchdog;
        this.board = board;
        this.settings = settings;
        system = member.system;
    }

    /**
     * @param activeNanos for how long this process has had the work
     * @param journaled whether any journal has a run for it
     */
    Step turn(Session session, long activeNanos, boolean journaled) {
        PairFile pair = session.pair();
        boolean hasPrevious = session.state().header().lineage().previous() != null;
        long previous = hasPrevious ? pair.previous() : PairFile.NOBODY;
        // The version before has yet to find the new files, just after a promotion.
        member.probation.on = previous != PairFile.NOBODY
                || (hasPrevious && activeNanos < PeerMonitor.PATIENCE_NANOS && board.isAnyOtherVersion());
        Failure.Cause failure = member.probation.failure;
        // While the directory has less than this process, an operator waits.
        long successor = failure != null ? previous : member.trouble == null ? pair.asking() : PairFile.NOBODY;
        if (failure != null ? !member.probation.on : successor == PairFile.NOBODY) {
            return begun || failure != null ? stay(pair) : Step.STAYS;
        }
        begunAt = begun ? begunAt : system.nanoTime();
        begun = true;
        long waited = system.nanoTime() - begunAt;
        boolean patient = waited < PATIENCE_NANOS;
        if (successor == PairFile.NOBODY
                || (patient && (!journaled || (failure == null && !member.leaving && !halt.isIdle())))) {
            return Step.WAITS;
        }
        Optional<List<String>> theirTasks = board.tasksOf(successor);
        member.leaving = true;
        pair.showClosing(failure == null);
        if (halt.begin()) {
            return leave(session, successor, failure, theirTasks);
        }
        silent = failure != null && waited > settings.takeoverNanos() / 2;
        if (waited > PATIENCE_NANOS + settings.takeoverNanos() + PeerMonitor.PATIENCE_NANOS) {
            pair.endAsking(successor);
            return stay(pair);
        }
        return Step.WAITS;
    }

    private Step leave(
            Session session, long successor, Failure.@Nullable Cause failure, Optional<List<String>> theirTasks) {
        PairFile pair = session.pair();
        if ((failure == null && !pair.endAsking(successor))
                || system.peer(successor).cannotRun()) {
            halt.end();
            return stay(pair);
        }
        pair.showClosing(true);
        member.own(false);
        List<String> names = member.application.taskNames();
        IntStream.range(0, names.size())
                .filter(task -> !theirTasks.orElse(names).contains(names.get(task)))
                .forEach(watchdog::failSafeAtHandOver);
        member.active = false;
        closeDevices();
        for (StateFile.TaskParts parts : session.state().tasks()) {
            // So that those who watch these files give the successor the time to make its own.
            long beat = parts.state().beat();
            parts.state().beat(Beat.of(beat) == Beat.RUNNING ? Beat.EXPECTED.at(Beat.nextJobOf(beat) - 1) : beat);
        }
        pair.handTo(successor, failure);
        end();
        return Step.HAS_LEFT;
    }

    /** Lets jobs begin again, in a process that has had the work before. */
    void undo() {
        if (member.leaving) {
            halt.end();
            member.leaving = false;
        }
    }

    void closeDevices() {
        for (Runnable callback : settings.onStandby()) {
            try {
                callback.run();
            } catch (Throwable e) {
                LOG.warn("onStandby threw, and this process hands over all the same", e);
            }
        }
    }

    private Step stay(PairFile pair) {
        pair.showClosing(false);
        end();
        member.leaving = false;
        return Step.STAYS;
    }

    private void end() {
        begun = false;
        silent = false;
        member.probation.on = false;
        member.probation.failure = null;
    }
}
