package dev.reprise.models.internal.theory;

/** The inputs of {@link DetectionProcess}, each with its value in the papers' example, or ours where they give none. */
public enum DetectionInput {
    FAULT_RATE(Quantity.RATE, 1e-6),
    TRANSIENT_SHARE(Quantity.SHARE, 0.5),
    INTERMITTENT_SHARE(Quantity.SHARE, 0.4),
    PERMANENT_SHARE(Quantity.SHARE, 0.1),
    TRANSIENT_CLEARING_RATE(Quantity.RATE, 0.2),
    DEACTIVATION_RATE(Quantity.RATE, 0.2),
    REACTIVATION_RATE(Quantity.RATE, 0.1),
    ERROR_RATE(Quantity.RATE, 0.2),
    SIGNAL_COVERAGE(Quantity.SHARE, 0.6),
    ACTIVE_DETECTION_RATE(Quantity.RATE, 0.5),
    BENIGN_DETECTION_RATE(Quantity.RATE, 0.1),
    DIAGNOSTIC_DETECTION_RATE(Quantity.RATE, 20),
    DIAGNOSTIC_COVERAGE(Quantity.SHARE, 0.8),
    TASK_TIME(Quantity.SPAN, 100),
    DEADLINE(Quantity.SPAN, 150),
    CHECKPOINT_LOSS_PROBABILITY(Quantity.SHARE, 0.2),
    DIAGNOSTIC_INTERVAL(Quantity.SPAN, 20),
    SWAP_TIME(Quantity.OVERHEAD, 0.05),
    MASKING_COVERAGE(Quantity.SHARE, 0.2),
    RETRY_TIME(Quantity.OVERHEAD, 2),
    CHECKPOINT_INTERVAL(Quantity.SPAN, 20),
    CHECKPOINT_TIME(Quantity.OVERHEAD, 0.2),
    ROLLBACK_SETUP_TIME(Quantity.OVERHEAD, 1),
    RESTART_SETUP_TIME(Quantity.OVERHEAD, 2),
    LATENCY_PENALTY(Quantity.WEIGHT, 1);

    /** What an input measures, and so which values it may take. */
    public enum Quantity {
        /** Events in a unit of time: above 0. */
        RATE,
        /** From 0 to 1. */
        SHARE,
        /** A plain number: 0 or more. */
        WEIGHT,
        /** A time above 0. */
        SPAN,
        /** A time that may be 0. */
        OVERHEAD
    }

    public final Quantity quantity;
    public final double example;

    DetectionInput(Quantity quantity, double example) {
        this.quantity = quantity;
        this.example = example;
    }
}
