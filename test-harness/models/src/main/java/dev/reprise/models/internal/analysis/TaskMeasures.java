package dev.reprise.models.internal.analysis;

import dev.reprise.internal.journal.TaskHeader;
import dev.reprise.internal.recovery.ErrorKind;
import dev.reprise.internal.recovery.RecoveryResult;
import java.util.Arrays;

/** What one run showed of one task. */
final class TaskMeasures {
    private static final int JOBS_KEPT = 1_000;

    final TaskHeader header;

    private final long[] latencies = new long[JOBS_KEPT];
    private long jobs;

    /** How many failed steps a retry cured, and how many were cured only from an earlier step. */
    private long retried;

    private long wentBack;

    TaskMeasures(TaskHeader header) {
        this.header = header;
    }

    void delivered(long latencyNanos) {
        latencies[(int) (jobs++ % JOBS_KEPT)] = latencyNanos;
    }

    void recovered(RecoveryResult result) {
        boolean stepFailed = result.error == ErrorKind.SIGNALLED || result.error == ErrorKind.REJECTED;
        if (stepFailed && result.winner >= 0 && result.retries > 0) {
            retried += result.rung == RecoveryResult.Rung.RETRY ? 1 : 0;
            wentBack += result.rung == RecoveryResult.Rung.RETRY ? 0 : 1;
        }
    }

    /** The median of the last jobs that had no error, by when the JIT has done its work; 0 if there was none. */
    long latencyNanos() {
        long[] kept = Arrays.copyOf(latencies, (int) Math.min(jobs, JOBS_KEPT));
        Arrays.sort(kept);
        return kept.length == 0 ? 0 : kept[kept.length / 2];
    }

    /** The share of errors that show in the step that the fault struck. Laplace's rule gives a half where no step has failed. */
    double promptShare() {
        return (double) (retried + 1) / (double) (retried + wentBack + 2);
    }
}
