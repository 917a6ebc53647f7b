/** The system's own time: waiting in it, and how much of it a thread has had. */
@NullMarked
package dev.reprise.internal.time;

import org.jspecify.annotations.NullMarked;
