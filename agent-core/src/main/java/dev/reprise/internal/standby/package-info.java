/** The state file, and taking over from it. */
@NullMarked
package dev.reprise.internal.standby;

import org.jspecify.annotations.NullMarked;
