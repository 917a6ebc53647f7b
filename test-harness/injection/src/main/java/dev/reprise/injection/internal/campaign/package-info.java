/** Spreads trials over this machine's processors. */
@NullMarked
package dev.reprise.injection.internal.campaign;

import org.jspecify.annotations.NullMarked;
