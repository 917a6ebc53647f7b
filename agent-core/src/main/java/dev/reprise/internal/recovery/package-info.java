/**
 * The recovery ladder and the pool of cores. It decides from observations alone, which all come through a {@link
 * dev.reprise.internal.recovery.Actions}, so a recording of those replays every decision.
 */
@NullMarked
package dev.reprise.internal.recovery;

import org.jspecify.annotations.NullMarked;
