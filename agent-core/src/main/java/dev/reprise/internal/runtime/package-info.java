/** Puts an agent together from its settings, runs its own threads, and closes it. */
@NullMarked
package dev.reprise.internal.runtime;

import org.jspecify.annotations.NullMarked;
