/** Moving a thread between cores, and testing them: the guard within a job, diagnosis and test tasks between jobs, and telling what becomes of each core. */
@NullMarked
package dev.reprise.internal.cores;

import org.jspecify.annotations.NullMarked;
