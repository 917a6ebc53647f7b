/** All that the executive, the planner and a harness may use of a running agent, beyond the API. */
@NullMarked
package dev.reprise.internal.host;

import org.jspecify.annotations.NullMarked;
