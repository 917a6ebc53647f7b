package dev.reprise.injection.internal.workload.swerve;

/** What one module's encoders read: how far its wheel has rolled, and where it points. */
public record ModulePosition(double distance, double angle) {}
