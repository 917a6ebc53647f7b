/** What a pair needs of the operating system: shared files and their locks, and how to stop another process for certain. */
@NullMarked
package dev.reprise.internal.standby.os;

import org.jspecify.annotations.NullMarked;
