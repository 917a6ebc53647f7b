/** An agent's health in a Micrometer registry. */
@NullMarked
package dev.reprise.micrometer;

import org.jspecify.annotations.NullMarked;
