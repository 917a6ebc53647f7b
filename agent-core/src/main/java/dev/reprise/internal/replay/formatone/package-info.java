/** The fixed layout of a law's state, as journals of format 1 hold it. */
@NullMarked
package dev.reprise.internal.replay.formatone;

import org.jspecify.annotations.NullMarked;
