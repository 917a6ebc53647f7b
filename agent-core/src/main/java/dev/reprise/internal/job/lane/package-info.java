/** Where a replica runs: on the task's thread, or on a worker. */
@NullMarked
package dev.reprise.internal.job.lane;

import org.jspecify.annotations.NullMarked;
