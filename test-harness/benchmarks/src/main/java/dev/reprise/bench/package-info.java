/** What protection costs. Every figure is a ratio within one run, so it says little about how fast the machine is. */
@NullMarked
package dev.reprise.bench;

import org.jspecify.annotations.NullMarked;
