/** Reads class files, to learn what a law's code names without loading or running it. */
@NullMarked
package dev.reprise.internal.state.code;

import org.jspecify.annotations.NullMarked;
