package dev.reprise.internal.state.replica;

/** Where a replica that failed takes up its job again. */
public enum Origin {
    FAILED_STEP,
    LAST_CHECKPOINT,
    EARLIER_CHECKPOINT,
    START
}
