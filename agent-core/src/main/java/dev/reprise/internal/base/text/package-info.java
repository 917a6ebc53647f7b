/** What every file format and message shares: durations, names, and errors that say where. */
@NullMarked
package dev.reprise.internal.base.text;

import org.jspecify.annotations.NullMarked;
