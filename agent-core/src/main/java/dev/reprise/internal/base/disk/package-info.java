/** Changes to files that a power cut does not undo. */
@NullMarked
package dev.reprise.internal.base.disk;

import org.jspecify.annotations.NullMarked;
