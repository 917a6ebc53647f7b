/** Which runs agree. */
@NullMarked
package dev.reprise.internal.vote;

import org.jspecify.annotations.NullMarked;
