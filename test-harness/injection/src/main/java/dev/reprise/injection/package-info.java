/** Fault injection for a law's own tests. Start with {@link dev.reprise.injection.Campaign}. */
@NullMarked
package dev.reprise.injection;

import org.jspecify.annotations.NullMarked;
