/** Loads unmodified classes again, with their arithmetic sent through a processor's units. */
@NullMarked
package dev.reprise.injection.internal.rewrite;

import org.jspecify.annotations.NullMarked;
