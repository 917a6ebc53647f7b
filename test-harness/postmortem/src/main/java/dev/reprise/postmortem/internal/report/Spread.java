package dev.reprise.postmortem.internal.report;

import dev.reprise.Failure;
import dev.reprise.Incident;
import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.internal.base.text.Names;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** What one incident led to in the tasks that its task feeds, directly or through others. */
final class Spread {
    private static final int MOST_NAMED = 3;

    /** A doubt, or a fail-safe. */
    final Incident origin;

    private final Map<String, Reach> reached = new LinkedHashMap<>();

    /** So many jobs of one task, from the first to the last. */
    record Reach(String task, long jobs, long firstJob, long lastJob) {
        Reach and(Reach more) {
            return new Reach(
                    task, jobs + more.jobs, Math.min(firstJob, more.firstJob), Math.max(lastJob, more.lastJob));
        }

        @Override
        public String toString() {
            return jobs == 1
                    ? task + " job " + firstJob
                    : Numbers.count(jobs, "job") + " of " + task + " (" + firstJob + " to " + lastJob + ')';
        }
    }

    Spread(Incident origin) {
        this.origin = origin;
    }

    void add(String task, long job) {
        reached.merge(task, new Reach(task, 1, job, job), Reach::and);
    }

    /** In the order in which it reached them. */
    List<Reach> reached() {
        return List.copyOf(reached.values());
    }

    /** What followed, as a clause. */
    String effect() {
        String jobs =
                reached.values().stream().limit(MOST_NAMED).map(Reach::toString).collect(Collectors.joining(", "))
                        + (reached.size() > MOST_NAMED
                                ? ", and jobs of " + Numbers.count(reached.size() - MOST_NAMED, "more task")
                                : "");
        return (isDoubt() ? "that puts in doubt " : "that left a stale input to ") + jobs;
    }

    /** The origin in short, and what followed. */
    String inWords() {
        long first = origin.job().orElse(-1);
        long last = origin.lastJob().orElse(-1);
        String jobs = first == last ? " job " + first : " jobs " + first + " to " + last;
        String what = origin.cause()
                .map(cause -> " failed safe (" + Names.of(cause)
                        + (cause == Failure.Cause.STALE ? ", with no fail-safe of its producer on record)" : ")"))
                .orElse(first == last ? " is in doubt" : " are in doubt");
        return origin.task().orElse("") + (first < 0 ? "" : jobs) + what + "; " + effect();
    }

    private boolean isDoubt() {
        return origin.kind() == Incident.Kind.DOUBT;
    }
}
