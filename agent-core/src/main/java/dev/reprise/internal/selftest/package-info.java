/** Exercises each arithmetic unit of the present core, against answers that were known before. */
@NullMarked
package dev.reprise.internal.selftest;

import org.jspecify.annotations.NullMarked;
