/** Runs the replicas of one law, keeps its verified state, and commissions it. */
@NullMarked
package dev.reprise.internal.law;

import org.jspecify.annotations.NullMarked;
