package dev.reprise.injection.internal.model;

import java.util.List;

/**
 * One trial.
 *
 * @param detectionNanos from the fault's start to the agent's first report of anything; negative if it made none
 * @param hung whether the watchdog ended it
 * @param healthyQuarantined how many cores were quarantined though no fault struck them
 * @param transientQuarantined whether a core was quarantined for a transient fault
 * @param story the fault, and then each incident and wrong output, in words
 */
public record TrialResult(
        long trial,
        TrialOutcome outcome,
        long wrongJobs,
        long detectionNanos,
        boolean hung,
        int healthyQuarantined,
        boolean transientQuarantined,
        List<String> story) {}
