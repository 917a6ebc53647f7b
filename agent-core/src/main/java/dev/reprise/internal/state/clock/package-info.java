/** The time that a law's code sees, and the Java agent that gives it to libraries. */
@NullMarked
package dev.reprise.internal.state.clock;

import org.jspecify.annotations.NullMarked;
