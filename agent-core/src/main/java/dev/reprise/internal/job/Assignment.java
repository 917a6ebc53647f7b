package dev.reprise.internal.job;

import dev.reprise.Placement;
import org.jspecify.annotations.Nullable;

/**
 * Where a plan puts a task's replicas. Cores are named by their ranks among the healthy ones.
 *
 * @param partners the cores of its other replicas, one bit each. With none, they run on its home
 * @param placement for which the plan has left time
 * @param replicated false to run it once, unprotected
 * @param shed what it has given up for want of cores, in words; or null
 */
public record Assignment(
        int home,
        int partners,
        Placement placement,
        boolean replicated,
        @Nullable String shed) {}
