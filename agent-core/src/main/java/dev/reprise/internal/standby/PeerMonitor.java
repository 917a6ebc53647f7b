package dev.reprise.internal.standby;

import dev.reprise.RecoveryAgent;
import dev.reprise.internal.base.text.Log;
import dev.reprise.internal.job.TaskCondition;
import dev.reprise.internal.job.TaskStatus;
import dev.reprise.internal.standby.os.OperatingSystem;
import dev.reprise.internal.standby.os.Peer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Watches the active process, and has this one elected when that can no longer run. The standby's thread. */
final class PeerMonitor {
    static final long LOOK_NANOS = 4_000_000;
    static final long FENCE_LOOK_NANOS = 200_000;

    /** How long to wait for a killed process before saying so, and for a dead one's files before doing without. */
    static final long PATIENCE_NANOS = 1_000_000_000;

    private final Membership member;
    private final OperatingSystem system;
    private final List<TaskStatus> tasks;
    private final FailureDetector silence;

    /** For each task, the version of its condition that was read last. */
    private final long[] conditions;

    /** The process that was active at the last look, if there has been one; and in which files. */
    private @Nullable Peer peer;

    private long identity;
    private @Nullable Session watched;
    private Ending ending = Ending.DIED;
    private long lookedAt;

    /** Whether a peer has been seen to run. */
    private boolean witnessed;

    /** What became of a peer. */
    private enum Ending {
        DIED(", which had died"),
        CLOSED(", which had closed its agent"),
        EXITED(", which had ended in good order"),
        FROZEN(", which had frozen and was killed"),
        STUCK(", which had stopped giving verdicts and was killed");

        final String words;

        Ending(String words) {
            this.words = words;
        }
    }

    PeerMonitor(Membership member, List<TaskStatus> tasks, long takeoverNanos) {
        this.member = member;
        this.tasks = tasks;
        system = member.system;
        lookedAt = system.nanoTime();
        conditions = new long[tasks.size()];
        silence = new FailureDetector(
                takeoverNanos,
                LOOK_NANOS,
                tasks.stream().map(status -> status.task.period().toNanos()).toList());
    }

    /** Returns whether this process has been elected. */
    boolean look(Session session) {
        PairFile pair = session.pair();
        if (!session.equals(watched)) {
            watched = session;
            peer = null;
            witnessed = false;
        }
        long active = pair.active();
        if (PairFile.isVacant(active)) {
            ending = Ending.CLOSED;
            return pair.elect(active, member.self);
        } else if (active == PairFile.MOVED) {
            return false;
        }
        observe(session.state());
        long now = system.nanoTime();
        if (peer == null || identity != active) {
            peer = system.peer(active);
            identity = active;
            silence.restart(pair.pulse());
        }
        boolean closing = pair.isClosing(active);
        FailureDetector.Finding finding = silence.look(now - lookedAt, pair.pulse(), closing);
        lookedAt = now;
        witnessed |= silence.hasMoved();
        if (!silence.hasMoved() && peer.cannotRun()) {
            ending = closing ? Ending.EXITED : Ending.DIED;
        } else if (finding != FailureDetector.Finding.ALIVE) {
            ending = finding == FailureDetector.Finding.FROZEN ? Ending.FROZEN : Ending.STUCK;
        } else {
            pair.showStandby();
            return false;
        }
        // What was seen may be this process's own freezing, since which the other has handed over or moved.
        return session.isWatchable() && pair.active() == active && fence(peer) && pair.elect(active, member.self);
    }

    /** The process that this one follows, and what became of it; or null if it was never seen to run. Joining strings by {@code +} for the first time takes milliseconds. */
    @Nullable
    String predecessor() {
        return peer == null || !witnessed
                ? null
                : "process ".concat(Long.toString(identity >>> 32)).concat(ending.words);
    }

    /** A device that only one process may open is free once the last one's files are closed. */
    void awaitFiles() {
        if (peer != null && ending != Ending.CLOSED) {
            await(peer, true);
        }
    }

    private void observe(StateFile file) {
        for (int task = 0; task < conditions.length; task++) {
            StateFile.TaskParts parts = file.tasks().get(task);
            FailureDetector.Watched seen = silence.tasks.get(task);
            seen.beat = parts.state().beat();
            seen.asked = member.asked.get(task);
            long version =
                    parts.ownCondition().version() + 3 * parts.sharedCondition().version();
            try {
                long[] condition = version == conditions[task]
                        ? null
                        : TaskRecord.latest(
                                parts.ownCondition().read(),
                                parts.sharedCondition().read());
                conditions[task] = version;
                if (condition != null) {
                    seen.paused = TaskCondition.isPaused(condition);
                    tasks.get(task).condition.showPaused(seen.paused);
                }
            } catch (IllegalArgumentException e) {
                // The active process has written it meanwhile, and the next look finds that.
            }
        }
    }

    /** False unless the peer is known to be unable to run. */
    private boolean fence(Peer other) {
        other.kill();
        if (await(other, false)) {
            return true;
        }
        Log.of(RecoveryAgent.class)
                .warn(
                        "Process {} is silent, but has not ended a second after it was killed. This one waits, so that two never actuate",
                        identity >>> 32);
        return false;
    }

    private boolean await(Peer other, boolean wholly) {
        long start = system.nanoTime();
        while (!(wholly ? other.hasEnded() : other.cannotRun())) {
            if (system.nanoTime() - start > PATIENCE_NANOS) {
                return false;
            }
            system.sleep(FENCE_LOOK_NANOS);
        }
        return true;
    }
}
