package dev.reprise.injection.internal.model;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Runs the trials of one setup, on one thread at a time. */
public interface Trials {
    /** Runs a trial, and with a directory also keeps its journal there. */
    TrialResult run(long trial, @Nullable Path journal);

    /** Whether a trial has changed a static field beyond repair, so that the next needs the law's classes loaded afresh. */
    boolean isSpoiled();
}
