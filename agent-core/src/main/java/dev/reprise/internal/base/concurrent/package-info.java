/** The few places where threads meet. None blocks a writer, and none allocates. Also how a thread sleeps, and how much time it has had. */
@NullMarked
package dev.reprise.internal.base.concurrent;

import org.jspecify.annotations.NullMarked;
