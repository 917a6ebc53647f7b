package dev.reprise.internal.standby;

import dev.reprise.Health;
import dev.reprise.internal.standby.os.OperatingSystem;
import dev.reprise.internal.standby.os.Postings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Keeps this process's status posted, reads the others', and finds an operator's request. The standby's thread, or the background thread while that is stuck. */
final class StatusBoard {
    private static final long POST_NANOS = 250_000_000;
    private static final long REQUEST_LOOK_NANOS = 20_000_000;

    private final Membership member;
    private final OperatingSystem system;
    private final Postings postings;
    private final String name;
    private final String version;
    private volatile List<Health.ProcessHealth> processes = List.of();
    private @Nullable Request open;
    private long answered;
    private String refusal = "";
    private long postAt;
    private long lookAt;
    private Health.Role postedRole = Health.Role.ALONE;
    private Standing postedStanding = Standing.SAME;

    StatusBoard(Membership member) {
        this.member = member;
        system = member.system;
        postings = member.sessions.postings();
        name = ProcessStatus.nameOf(member.self);
        version = member.application.signature().version();
        postAt = system.nanoTime();
        lookAt = postAt;
    }

    /** Any thread. */
    List<Health.ProcessHealth> processes() {
        return processes;
    }

    /** The request to this process that has yet to be answered, if there is one. */
    @Nullable
    synchronized Request request() {
        long now = system.nanoTime();
        if (open == null && now - lookAt >= 0) {
            lookAt = now + REQUEST_LOOK_NANOS;
            Request found = Request.in(postings);
            open = found != null
                            && found.process() == member.self
                            && found.madeAt() != answered
                            && now - found.madeAt() < Request.LIFE_NANOS
                    ? found
                    : null;
        }
        return open;
    }

    /** Answers any request to this process as done. One that came while it was taking the work must not give it that again later. */
    void hasTheWork() {
        answer("");
        lookAt = system.nanoTime();
        if (request() != null) {
            answer("");
        }
    }

    /** @param why empty if it has been done */
    synchronized void answer(String why) {
        if (open != null) {
            answered = open.madeAt();
            refusal = why;
            open = null;
            postAt = system.nanoTime();
        }
    }

    /** Whether a process of another version was there, when it last looked. */
    boolean isAnyOtherVersion() {
        return processes.stream().anyMatch(process -> !process.version().equals(version));
    }

    /** The names of another process's tasks, if it has told them. */
    Optional<List<String>> tasksOf(long process) {
        return Optional.ofNullable(ProcessStatus.read(postings.read(ProcessStatus.nameOf(process))))
                .map(ProcessStatus::tasks);
    }

    /** @param other what this process makes of the active one's state, if that is of another version */
    synchronized void post(Health.Role role, Standing standing, @Nullable OtherVersion other) {
        long now = system.nanoTime();
        if (now - postAt < 0 && role == postedRole && standing == postedStanding) {
            return;
        }
        postAt = now + POST_NANOS;
        postedRole = role;
        postedStanding = standing;
        Shadow shadow = other == null ? Shadow.NONE : other.shadow;
        boolean stuck = shadow.isStuck();
        ProcessStatus own = new ProcessStatus(
                member.self,
                system.scope(),
                version,
                role,
                standing == Standing.PREVIOUS,
                standing == Standing.TAKEN_BACK,
                member.application.taskNames(),
                other == null ? List.of() : other.changes(),
                shadow.jobs + (stuck ? 1 : 0),
                shadow.failures + (stuck ? 1 : 0),
                stuck ? "a job that has not ended" : shadow.trouble,
                shadow.differences(),
                answered,
                refusal);
        List<ProcessStatus> all = ProcessStatus.allIn(postings);
        try {
            if (!all.contains(own)) {
                postings.post(name, own.words());
            }
        } catch (IOException e) {
            // The directory is gone or full, which is told as that. The next time tries again.
        }
        List<Health.ProcessHealth> living = new ArrayList<>(List.of(own));
        for (ProcessStatus each : all) {
            if (each.scope() != system.scope() || system.peer(each.identity()).cannotRun()) {
                postings.remove(ProcessStatus.nameOf(each.identity()));
            } else if (each.identity() != member.self) {
                living.add(each);
            }
        }
        living.sort(Comparator.comparing(Health.ProcessHealth::role));
        processes = List.copyOf(living);
    }

    /** Once no turn can run. */
    synchronized void withdraw() {
        postings.remove(name);
        processes = List.of();
    }
}
