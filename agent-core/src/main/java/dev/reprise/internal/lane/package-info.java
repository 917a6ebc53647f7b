/** Where a replica runs, and how the task's thread gets there. */
@NullMarked
package dev.reprise.internal.lane;

import org.jspecify.annotations.NullMarked;
