/**
 * Decides when, where and how well protected each task runs: by a cyclic table that keeps each job's replicas apart, so that a permanent
 * fault is likely to begin between them, or by fixed priorities. Start with {@link dev.reprise.kernel.plan.Planner}.
 */
@NullMarked
package dev.reprise.kernel.plan;

import org.jspecify.annotations.NullMarked;
