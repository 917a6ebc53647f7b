/** The instances of a law that run its jobs, what they are given, and the verified state that they return to. */
@NullMarked
package dev.reprise.internal.state.replica;

import org.jspecify.annotations.NullMarked;
