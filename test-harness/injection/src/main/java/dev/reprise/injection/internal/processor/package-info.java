/** Cores whose arithmetic units can be faulty, in virtual time or on the real machine. */
@NullMarked
package dev.reprise.injection.internal.processor;

import org.jspecify.annotations.NullMarked;
