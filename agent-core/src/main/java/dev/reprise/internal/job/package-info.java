/** The work of the task's thread: each job from its inputs to its one verdict, and tests in the time between. */
@NullMarked
package dev.reprise.internal.job;

import org.jspecify.annotations.NullMarked;
