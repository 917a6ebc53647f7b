/** Maps a law's object graph to a flat image of named signals, and back, without allocating. */
@NullMarked
package dev.reprise.internal.image;

import org.jspecify.annotations.NullMarked;
