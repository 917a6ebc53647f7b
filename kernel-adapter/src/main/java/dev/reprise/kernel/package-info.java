/** Real cores, and loops that run an agent's tasks on time. */
@NullMarked
package dev.reprise.kernel;

import org.jspecify.annotations.NullMarked;
