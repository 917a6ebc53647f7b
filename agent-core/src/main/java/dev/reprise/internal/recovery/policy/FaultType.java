package dev.reprise.internal.recovery.policy;

/** What diagnosis found. */
public enum FaultType {
    /** It ended, and did not come back within the diagnosis time. */
    TRANSIENT,
    /** It ended, and came back. */
    INTERMITTENT,
    /** It was still active after the diagnosis time. */
    PERMANENT
}
