package dev.reprise.cli.model;

/** The inputs of {@link DetectionProcess}, each with its value in the papers' example, or ours where they give none. */
public enum DetectionInput {
    FAULT_RATE(1e-6),
    TRANSIENT_SHARE(0.5),
    INTERMITTENT_SHARE(0.4),
    PERMANENT_SHARE(0.1),
    TRANSIENT_CLEARING_RATE(0.2),
    DEACTIVATION_RATE(0.2),
    REACTIVATION_RATE(0.1),
    ERROR_RATE(0.2),
    SIGNAL_COVERAGE(0.6),
    ACTIVE_DETECTION_RATE(0.5),
    BENIGN_DETECTION_RATE(0.1),
    DIAGNOSTIC_DETECTION_RATE(20),
    DIAGNOSTIC_COVERAGE(0.8),
    TASK_TIME(100),
    DEADLINE(150),
    CHECKPOINT_LOSS_PROBABILITY(0.2),
    DIAGNOSTIC_INTERVAL(20),
    SWAP_TIME(0.05),
    MASKING_COVERAGE(0.2),
    RETRY_TIME(2),
    CHECKPOINT_INTERVAL(20),
    CHECKPOINT_TIME(0.2),
    ROLLBACK_SETUP_TIME(1),
    RESTART_SETUP_TIME(2),
    LATENCY_PENALTY(1);

    public final double example;

    DetectionInput(double example) {
        this.example = example;
    }
}
