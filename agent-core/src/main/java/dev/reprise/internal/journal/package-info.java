/** The records that an agent writes, and how they reach the disk. docs/journal-format.md gives the layouts. */
@NullMarked
package dev.reprise.internal.journal;

import org.jspecify.annotations.NullMarked;
