/** Hashes that are the same in every process, and the seals that tell of damaged memory. */
@NullMarked
package dev.reprise.internal.base.hash;

import org.jspecify.annotations.NullMarked;
