package dev.reprise.internal.standby;

import dev.reprise.Health;
import dev.reprise.internal.job.StandbyLink;
import dev.reprise.internal.standby.os.OperatingSystem;
import dev.reprise.internal.standby.os.Postings;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Looks at a pair from outside, and has it change its version. One thread. */
public final class PairOperator {
    /** Beyond a request's life: the time to open the devices. */
    private static final long PATIENCE_NANOS = Request.LIFE_NANOS + StandbyLink.TRANSITION_NANOS;

    private static final long LOOK_NANOS = 5_000_000;

    private final OperatingSystem system;
    private final Postings postings;

    /** The change has not been made, and the message says why. */
    public static final class Refused extends Exception {
        private static final long serialVersionUID = 1L;

        Refused(String why) {
            super(why);
        }
    }

    public PairOperator(OperatingSystem system, Postings postings) {
        this.system = system;
        this.postings = postings;
    }

    /** Those that run, the active one first. */
    public List<ProcessStatus> processes() {
        return ProcessStatus.allIn(postings).stream()
                .filter(process -> !system.peer(process.identity()).cannotRun())
                .sorted(Comparator.comparing(ProcessStatus::role))
                .toList();
    }

    /**
     * Returns once the candidate, or else the version before, is active, and the process that was has found its new place.
     *
     * @return the process that has the work
     */
    public ProcessStatus change(boolean promote) throws IOException, Refused {
        List<Long> before = processes().stream()
                .filter(PairOperator::isActive)
                .map(ProcessStatus::identity)
                .toList();
        Request request = ask(promote);
        ProcessStatus done = outcomeOf(request);
        for (; done == null; done = outcomeOf(request)) {
            system.sleep(LOOK_NANOS);
        }
        for (long start = system.nanoTime();
                system.nanoTime() - start < PeerMonitor.PATIENCE_NANOS;
                system.sleep(LOOK_NANOS)) {
            List<ProcessStatus> now = processes();
            boolean placed = now.stream()
                    .filter(process -> before.contains(process.identity()))
                    .allMatch(process -> isActive(process) || (promote ? process.previous() : process.takenBack()));
            if (placed && now.stream().filter(PairOperator::isActive).count() == 1) {
                break;
            }
        }
        return done;
    }

    public Request ask(boolean promote) throws IOException, Refused {
        List<ProcessStatus> able = processes().stream()
                .filter(process -> promote ? process.role() == Health.Role.CANDIDATE : process.previous())
                .toList();
        List<String> versions =
                able.stream().map(ProcessStatus::version).distinct().toList();
        if (able.isEmpty()) {
            throw new Refused(
                    promote
                            ? "there is no candidate; start the new version with candidate set, and the same standby directory"
                            : "no process of the version before stands by; start one");
        } else if (versions.size() > 1 && promote) {
            throw new Refused(
                    "there are candidates of the versions " + String.join(" and ", versions) + "; end all but one");
        }
        Request request = new Request(system.nanoTime(), able.get(0).identity());
        request.post(postings);
        return request;
    }

    /** The process, once it has done as it was asked; null until then. */
    public @Nullable ProcessStatus outcomeOf(Request request) throws Refused {
        boolean gone = system.peer(request.process()).cannotRun();
        ProcessStatus process = ProcessStatus.read(postings.read(ProcessStatus.nameOf(request.process())));
        String name = "process " + (request.process() >>> 32);
        if (process != null && process.answered() == request.madeAt()) {
            if (!process.refusal().isEmpty()) {
                throw new Refused(process.refusal());
            }
            return process;
        } else if (gone) {
            throw new Refused(name + " has ended before it had the work");
        } else if (system.nanoTime() - request.madeAt() > PATIENCE_NANOS) {
            throw new Refused(name + " has not answered; it may be stopped, or its law may hang in the shadow");
        }
        return null;
    }

    public static boolean isActive(ProcessStatus process) {
        return process.role() == Health.Role.ACTIVE || process.role() == Health.Role.ALONE;
    }
}
