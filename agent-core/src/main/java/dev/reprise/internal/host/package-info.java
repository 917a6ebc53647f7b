/** All that the executive and the fault injector may use of the core, beyond the API. */
@NullMarked
package dev.reprise.internal.host;

import org.jspecify.annotations.NullMarked;
