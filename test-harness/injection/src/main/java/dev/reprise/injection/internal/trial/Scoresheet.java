package dev.reprise.injection.internal.trial;

import dev.reprise.Health;
import dev.reprise.Incident;
import dev.reprise.injection.internal.model.FaultModel;
import dev.reprise.injection.internal.model.TrialOutcome;
import dev.reprise.injection.internal.model.TrialResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What has been seen so far in one trial, of all its tasks. */
final class Scoresheet {
    private static final int MOST_LINES = 200;

    private final List<String> story = new ArrayList<>();
    private long wrongJobs;
    private boolean failedSafe;
    private long faultAt = -1;
    private long reportedAt = -1;
    private @Nullable Mishap mishap;

    void armedFor(long time) {
        faultAt = time;
    }

    boolean isArmed() {
        return faultAt >= 0;
    }

    /** Only the first is told, since the later ones mostly follow from it. */
    void wrong(long time, String what) {
        if (wrongJobs++ == 0) {
            tell(time, what);
        }
    }

    long wrongJobs() {
        return wrongJobs;
    }

    void failSafe() {
        failedSafe = true;
    }

    boolean hasFailedSafe() {
        return failedSafe;
    }

    /** The agent catches whatever a callback throws, so the first mishap is kept until the agent has closed. */
    void note(Mishap next) {
        mishap = mishap == null ? next : mishap;
    }

    @Nullable
    Mishap mishap() {
        return mishap;
    }

    void heard(Incident incident) {
        long time = incident.time().toNanos();
        // A warning, as of a worker that was late, is no sign that the fault has been found.
        if (incident.kind() != Incident.Kind.WARNING || !incident.description().startsWith("a worker was late")) {
            reportedAt = reportedAt < 0 ? time : Math.min(reportedAt, time);
        }
        tell(time, incident.toString());
    }

    /** From the fault's start to the agent's first report; negative if it made none. */
    private long detectionNanos() {
        return reportedAt < 0 ? -1 : reportedAt - Math.max(0, faultAt);
    }

    void tell(long time, String line) {
        if (story.size() < MOST_LINES) {
            story.add(String.format(Locale.ROOT, "%9.3f ms  %s", (double) time / 1e6, line));
        }
    }

    /** @param health the agent's, once it has closed */
    TrialResult result(long trial, Health health, DrawnFault fault, boolean hung) {
        boolean recovered = health.tasks().stream().anyMatch(task -> task.recovered() + task.badRuns() > 0);
        TrialOutcome harmless = recovered ? TrialOutcome.RECOVERED : TrialOutcome.NO_EFFECT;
        TrialOutcome safe = failedSafe ? TrialOutcome.FAIL_SAFE : harmless;
        List<Integer> condemned = health.cores().stream()
                .filter(core -> core.state() == Health.CoreState.QUARANTINED || core.state() == Health.CoreState.FAULTY)
                .map(Health.CoreHealth::core)
                .toList();
        int struckCondemned = (int) condemned.stream().filter(fault::strikes).count();
        return new TrialResult(
                trial,
                wrongJobs > 0 ? TrialOutcome.WRONG_OUTPUT : safe,
                wrongJobs,
                detectionNanos(),
                hung,
                condemned.size() - struckCondemned,
                struckCondemned > 0 && fault.model().kind() == FaultModel.Kind.TRANSIENT,
                story);
    }
}
