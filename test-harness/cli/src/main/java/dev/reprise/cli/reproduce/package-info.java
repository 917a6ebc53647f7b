/** Runs the papers' experiments again, and sets their published values beside ours. */
@NullMarked
package dev.reprise.cli.reproduce;

import org.jspecify.annotations.NullMarked;
