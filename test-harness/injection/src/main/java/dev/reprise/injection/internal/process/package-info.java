/** JVMs that the harness starts, and the directories that they share. */
@NullMarked
package dev.reprise.injection.internal.process;

import org.jspecify.annotations.NullMarked;
