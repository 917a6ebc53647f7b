/**
 * Protects a control law against faults of the processor that runs it. Write a {@link dev.reprise.ControlLaw}, describe
 * it as a {@link dev.reprise.Task}, and run it in a {@link dev.reprise.RecoveryAgent}.
 */
@NullMarked
package dev.reprise;

import org.jspecify.annotations.NullMarked;
