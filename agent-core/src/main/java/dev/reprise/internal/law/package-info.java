/** Commissioning: what start-up finds out about a law, and the known answers that it keeps. */
@NullMarked
package dev.reprise.internal.law;

import org.jspecify.annotations.NullMarked;
