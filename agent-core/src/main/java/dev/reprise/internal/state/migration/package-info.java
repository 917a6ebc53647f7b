/** Gives today's law what another version of it has recorded: its state, its inputs and its tunable fields. */
@NullMarked
package dev.reprise.internal.state.migration;

import org.jspecify.annotations.NullMarked;
