package dev.reprise.injection.internal.model;

/** What became of a trial: the first of these that applies to any of its jobs. */
public enum TrialOutcome {
    WRONG_OUTPUT,
    FAIL_SAFE,
    RECOVERED,
    NO_EFFECT
}
