package dev.reprise.internal.job;

import org.jspecify.annotations.Nullable;

/**
 * Where a plan puts a task's replicas. Cores are named by their ranks among the healthy ones.
 *
 * @param partners the cores of its other replicas, one bit each. With none, they run on its home
 * @param replicated false to run it once, unprotected
 * @param shed what it has given up for want of cores, in words; or null
 */
public record Assignment(
        int home,
        int partners,
        boolean replicated,
        @Nullable String shed) {}
