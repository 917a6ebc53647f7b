package dev.reprise.internal.cores;

import java.util.function.BooleanSupplier;

/** A test that the user has added, and the most that it takes. */
public record TestTask(BooleanSupplier test, long longestNanos) {}
