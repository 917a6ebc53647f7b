package dev.reprise.internal.standby;

import static java.util.Objects.requireNonNull;

import dev.reprise.RecoveryAgent;
import dev.reprise.internal.base.text.Log;
import dev.reprise.internal.job.TaskStatus;
import dev.reprise.internal.standby.os.OperatingSystem;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a process does while the active one is of another version: it follows that one's state, asks for the work when an operator says so, and then makes files of its own. The standby's thread. */
final class Succession {
    private static final Log LOG = Log.of(RecoveryAgent.class);

    private final Membership member;
    private final OperatingSystem system;
    private final List<TaskStatus> tasks;
    private final StatusBoard board;
    private final long resumeNanos;
    private final List<Set<String>> everChanged;
    private @Nullable OtherVersion other;

    /** Whether this process has started alone, and has yet to look. */
    private boolean startsAlone;

    /** The pair's file in which it has asked for the work. */
    private @Nullable PairFile askedIn;

    private @Nullable Salvage mapped;

    /** How a process that has been elected in another version's files goes on. */
    enum Step {
        /** It has files of its own. */
        DONE,
        /** Another process is joining. */
        LATER,
        /** It is no longer elected. */
        GIVEN_UP
    }

    Succession(Membership member, List<TaskStatus> tasks, StatusBoard board, long resumeNanos) {
        this.member = member;
        this.tasks = tasks;
        this.board = board;
        this.resumeNanos = resumeNanos;
        system = member.system;
        everChanged =
                Stream.<Set<String>>generate(HashSet::new).limit(tasks.size()).toList();
        Session first = member.session;
        startsAlone = first != null && first.files().wasAlone();
    }

    /** Null unless these files are another version's. */
    @Nullable
    OtherVersion follow(@Nullable Session session) {
        if (session == null || session.standing() == Standing.SAME) {
            other = null;
        } else if (other == null || !other.session.equals(session)) {
            other = new OtherVersion(member, session, tasks, everChanged);
            other.map();
        }
        return other;
    }

    /**
     * Whether this process may be elected in another version's files.
     *
     * @throws IllegalStateException if it has started alone as a candidate, and cannot map a state that is fresh
     */
    boolean mayTakeOver(OtherVersion theirs) {
        boolean alone = startsAlone && theirs.session.standing() == Standing.CANDIDATE;
        if (startsAlone && theirs.session.standing() == Standing.TAKEN_BACK) {
            LOG.warn(
                    "No process is active in {}, but the work was taken back from this version, so it runs no job. Start the version before, or promote this one",
                    member.directory);
        }
        startsAlone = false;
        if (alone && !theirs.refusals().isEmpty() && theirs.isWithin(resumeNanos)) {
            throw new IllegalStateException(
                    "this version cannot go on from the state in " + member.directory + ": " + theirs.refusals());
        }
        return isAsked(theirs) || alone || theirs.session.standing() == Standing.PREVIOUS;
    }

    /** Whether it waits for the active process to hand over, and so must not be busy. */
    boolean isAsking() {
        return askedIn != null;
    }

    /**
     * Maps the state for good, and moves the pair to files of this version.
     *
     * @param handedBy the process that has handed over, and stands by; or {@link PairFile#NOBODY}
     */
    Step take(OtherVersion theirs, long handedBy) {
        Session old = theirs.session;
        boolean promoted = old.standing().isCandidate() && (askedIn != null || handedBy != PairFile.NOBODY);
        old.pair().endAsking(member.self);
        mapped = mapped == null ? theirs.map(handedBy != PairFile.NOBODY) : mapped;
        try {
            if (promoted && !theirs.refusals().isEmpty()) {
                return giveUp(old, handedBy, theirs.refusals());
            }
            Session next = member.sessions.succeed(old, mapped);
            return next == null ? Step.LATER : move(old, next);
        } catch (Sessions.NotYet e) { // Others have the directory, so all who are here must join those.
            old.pair().elect(member.self, PairFile.MOVED);
            return giveUp(old, handedBy, "the standby directory cannot be used, because " + e.getMessage());
        } catch (IOException e) {
            return promoted || !old.isWatchable()
                    ? giveUp(old, handedBy, "its state file cannot be made: " + e.getMessage())
                    : goOnUnshared(old, e);
        }
    }

    private boolean isAsked(OtherVersion theirs) {
        Request request = board.request();
        PairFile pair = theirs.session.pair();
        if (request != null && !pair.equals(askedIn)) {
            theirs.map();
            String refusals = theirs.session.standing().isCandidate() ? theirs.refusals() : "";
            askedIn = refusals.isEmpty() ? pair : null;
            if (refusals.isEmpty()) {
                pair.ask();
            } else {
                board.answer(refusals);
            }
        } else if (request != null
                && system.nanoTime() - request.madeAt() > Request.LIFE_NANOS
                && pair.active() != member.self
                && (pair.endAsking(member.self)
                        || !pair.isClosing(
                                pair.active()))) { // An active process that has taken the request is held to it, as one
            // that closes is.
            askedIn = null;
            board.answer(
                    "the active process has not handed over: a job does not end, or the standby directory is out of use");
        }
        return askedIn != null;
    }

    /** The old files are given up first. So whoever follows a process that dies here finds one of the two versions' states, and either is the last. */
    private Step move(Session old, Session next) throws IOException {
        try {
            next.pair().showActive();
            next.pair().elect(next.pair().active(), member.self);
            old.pair().elect(member.self, PairFile.MOVED);
            next.files().installState();
            next.files().joined();
        } catch (IOException e) {
            next.pair().elect(member.self, PairFile.NOBODY);
            next.close();
            throw e;
        }
        member.session = next;
        old.close();
        return end(Step.DONE);
    }

    /** The outputs matter more than a successor, which must find nothing to repeat. */
    private Step goOnUnshared(Session old, IOException trouble) {
        try {
            old.state()
                    .tasks()
                    .forEach(parts -> Stream.of(parts.state(), parts.inputs()).forEach(Slots::await));
            member.session = member.sessions.succeedUnshared(old, requireNonNull(mapped), trouble);
            return end(Step.DONE);
        } catch (IOException e) {
            return giveUp(old, PairFile.NOBODY, "its state file cannot be made: " + e.getMessage());
        }
    }

    private Step giveUp(Session old, long handedBy, String why) {
        old.pair().handTo(handedBy, null);
        LOG.warn("This process does not take the work in {}: {}", member.directory, why);
        board.answer(why);
        return end(Step.GIVEN_UP);
    }

    private Step end(Step step) {
        askedIn = null;
        mapped = null;
        return step;
    }
}
