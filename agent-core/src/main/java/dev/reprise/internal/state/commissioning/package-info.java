/** Commissioning: what start-up finds out about a law, and the known answers that it keeps. */
@NullMarked
package dev.reprise.internal.state.commissioning;

import org.jspecify.annotations.NullMarked;
