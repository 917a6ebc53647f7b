/** Testing the cores: the guard within a job, diagnosis and test tasks between jobs, and telling what becomes of each core. */
@NullMarked
package dev.reprise.internal.health;

import org.jspecify.annotations.NullMarked;
