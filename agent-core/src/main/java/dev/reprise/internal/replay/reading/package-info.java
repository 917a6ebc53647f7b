/** Reads a journal back, whatever has happened to it, and changes nothing on disk. */
@NullMarked
package dev.reprise.internal.replay.reading;

import org.jspecify.annotations.NullMarked;
