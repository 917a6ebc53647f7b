/** Keeps what an agent has learned of its cores from one run to the next. */
@NullMarked
package dev.reprise.internal.recovery.estimates;

import org.jspecify.annotations.NullMarked;
