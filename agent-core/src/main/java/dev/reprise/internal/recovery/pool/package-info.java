/** The cores, and the rules by which each changes state. A {@code core} is a place in the pool; a {@code cpu} is the platform's number. */
@NullMarked
package dev.reprise.internal.recovery.pool;

import org.jspecify.annotations.NullMarked;
