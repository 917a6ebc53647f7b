/** The command that runs the papers' experiments. */
@NullMarked
package dev.reprise.cli.reproduce;

import org.jspecify.annotations.NullMarked;
