/** The few places where threads meet. None blocks a writer, and none allocates. */
@NullMarked
package dev.reprise.internal.handoff;

import org.jspecify.annotations.NullMarked;
