package dev.reprise.internal.health;

import java.util.function.BooleanSupplier;

/** A test that the user has added, and the most that it takes. */
public record TestTask(BooleanSupplier test, long longestNanos) {}
