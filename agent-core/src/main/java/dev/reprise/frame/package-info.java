/** The receiving end of the frames that a task sends. */
@NullMarked
package dev.reprise.frame;

import org.jspecify.annotations.NullMarked;
