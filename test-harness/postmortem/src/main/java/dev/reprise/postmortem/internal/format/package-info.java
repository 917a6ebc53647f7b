/** JSON and CSV, and the files that hold them. */
@NullMarked
package dev.reprise.postmortem.internal.format;

import org.jspecify.annotations.NullMarked;
