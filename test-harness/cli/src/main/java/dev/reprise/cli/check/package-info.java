/** Tries one law on this machine, and says how to protect it. */
@NullMarked
package dev.reprise.cli.check;

import org.jspecify.annotations.NullMarked;
