/** Runs today's law on a journal's inputs, and the production recovery code on its observations. */
@NullMarked
package dev.reprise.internal.replay;

import org.jspecify.annotations.NullMarked;
