/**
 * The retry period, fault classification and rate estimation of Lin and Shin, "An Optimal Retry Policy Based on Fault
 * Classification". All times share one unit, which the caller picks.
 */
@NullMarked
package dev.reprise.internal.recovery.policy;

import org.jspecify.annotations.NullMarked;
