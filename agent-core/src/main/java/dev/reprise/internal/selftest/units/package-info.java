/** The arithmetic that the self-test checks. */
@NullMarked
package dev.reprise.internal.selftest.units;

import org.jspecify.annotations.NullMarked;
