package dev.reprise.internal.standby;

import dev.reprise.Failure;
import dev.reprise.RecoveryAgent;
import dev.reprise.internal.base.text.Log;
import dev.reprise.internal.base.text.Names;
import dev.reprise.internal.job.TaskCondition;
import dev.reprise.internal.job.TaskStatus;
import dev.reprise.internal.journal.TaskHeader;
import dev.reprise.internal.standby.os.OperatingSystem;
import dev.reprise.internal.standby.os.Peer;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Watches the active process in one pair of files, and has this one elected when that can no longer run. The standby's thread. */
final class PeerMonitor {
    static final long LOOK_NANOS = 4_000_000;
    static final long FENCE_LOOK_NANOS = 200_000;

    /** How long to wait for a killed process before saying so, and for a dead one's files before doing without. */
    static final long PATIENCE_NANOS = 1_000_000_000;

    /** For so many looks, the version before leaves the work to a standby of the active one's own. */
    private static final int DEFERRING_LOOKS = 10;

    final Session session;

    private final Membership member;
    private final OperatingSystem system;
    private final List<TaskStatus> tasks;
    private final FailureDetector silence;

    /** For each task of the files: this process's of that name, or -1; and the version of its condition that was read last. */
    private final int[] places;

    private final long[] conditions;

    /** The process that was active at the last look, if there has been one. */
    private @Nullable Peer peer;

    private long identity;
    private Ending ending = Ending.DIED;
    private Failure.@Nullable Cause failure;
    private long lookedAt;
    private int deferred;

    /** Whether a peer has been seen to run. */
    private boolean witnessed;

    /** What became of a peer. */
    private enum Ending {
        DIED(", which had died"),
        CLOSED(", which had closed its agent"),
        EXITED(", which had ended in good order"),
        FROZEN(", which had frozen and was killed"),
        STUCK(", which had stopped giving verdicts and was killed"),
        HANDED(", which had handed over");

        final String words;

        Ending(String words) {
            this.words = words;
        }
    }

    /** @param watched the program whose files these are */
    PeerMonitor(Membership member, Session session, Application watched, List<TaskStatus> tasks) {
        this.member = member;
        this.session = session;
        this.tasks = tasks;
        system = member.system;
        lookedAt = system.nanoTime();
        places = watched.taskNames().stream()
                .mapToInt(member.application.taskNames()::indexOf)
                .toArray();
        conditions = new long[places.length];
        silence = new FailureDetector(
                Math.max(watched.takeoverNanos(), member.application.takeoverNanos()),
                LOOK_NANOS,
                watched.run().tasks().stream().map(TaskHeader::periodNanos).toList(),
                IntStream.of(places)
                        .mapToObj(place ->
                                place < 0 ? 0 : tasks.get(place).task.period().toNanos())
                        .toList());
    }

    /**
     * Returns whether this process has been elected.
     *
     * @param mayTakeOver false for it only to be elected by the active one
     */
    boolean look(boolean mayTakeOver) {
        PairFile pair = session.pair();
        long active = pair.active();
        if (active == member.self) {
            identity = pair.handedBy();
            failure = pair.handedFor();
            ending = Ending.HANDED;
            witnessed = true;
            return true;
        } else if (PairFile.isVacant(active)) {
            ending = Ending.CLOSED;
            return mayTakeOver && !defers(pair) && pair.elect(active, member.self);
        } else if (active == PairFile.MOVED) {
            return false;
        }
        observe(session.state());
        long now = system.nanoTime();
        if (peer == null || identity != active) {
            peer = system.peer(active);
            identity = active;
            deferred = 0;
            silence.restart(pair.pulse());
        }
        boolean closing = pair.isClosing(active);
        silence.opening = pair.isOpening(active);
        FailureDetector.Finding finding = silence.look(now - lookedAt, pair.pulse(), closing);
        lookedAt = now;
        witnessed |= silence.hasMoved();
        if (!silence.hasMoved() && peer.cannotRun()) {
            ending = closing ? Ending.EXITED : Ending.DIED;
        } else if (finding != FailureDetector.Finding.ALIVE) {
            ending = finding == FailureDetector.Finding.FROZEN ? Ending.FROZEN : Ending.STUCK;
        } else {
            show(pair);
            return false;
        }
        // What was seen may be this process's own freezing, since which the other has handed over or moved.
        return mayTakeOver
                && !defers(pair)
                && session.isWatchable()
                && pair.active() == active
                && fence(peer)
                && pair.elect(active, member.self);
    }

    /** The process that this one follows, and what became of it; or null if it was never seen to run. Joining strings by {@code +} for the first time takes milliseconds. */
    @Nullable
    String predecessor() {
        return !witnessed
                ? null
                : "process "
                        .concat(Long.toString(identity >>> 32))
                        .concat(
                                failure == null
                                        ? ending.words
                                        : ", whose law had failed safe as ".concat(Names.of(failure)));
    }

    /** The process that has handed over to this one and lives on, or {@link PairFile#NOBODY}. */
    long handedBy() {
        return ending == Ending.HANDED ? identity : PairFile.NOBODY;
    }

    /** A device that only one process may open is free once the last one's files are closed. */
    void awaitFiles() {
        if (peer != null && ending != Ending.CLOSED && ending != Ending.HANDED) {
            await(peer, true);
        }
    }

    private boolean defers(PairFile pair) {
        return session.standing() == Standing.PREVIOUS && pair.hasStandby() && deferred++ < DEFERRING_LOOKS;
    }

    private void show(PairFile pair) {
        if (session.standing() == Standing.SAME) {
            pair.showStandby();
        } else if (session.standing() == Standing.PREVIOUS) {
            pair.showPrevious();
        }
    }

    private void observe(StateFile file) {
        for (int task = 0; task < conditions.length; task++) {
            StateFile.TaskParts parts = file.tasks().get(task);
            FailureDetector.Watched seen = silence.tasks.get(task);
            seen.beat = parts.state().beat();
            seen.asked = places[task] < 0 ? 0 : member.asked.get(places[task]);
            long version =
                    parts.ownCondition().version() + 3 * parts.sharedCondition().version();
            try {
                long[] condition = version == conditions[task]
                        ? null
                        : TaskRecord.latest(
                                parts.ownCondition().read(),
                                parts.sharedCondition().read());
                conditions[task] = version;
                seen.paused = condition == null ? seen.paused : TaskCondition.isPaused(condition);
                if (condition != null && places[task] >= 0) {
                    tasks.get(places[task]).condition.showPaused(seen.paused);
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
