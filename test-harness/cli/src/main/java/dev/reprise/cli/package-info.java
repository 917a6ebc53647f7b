/** The {@code reprise} command. Each subcommand lives in the package of its job. */
@NullMarked
package dev.reprise.cli;

import org.jspecify.annotations.NullMarked;
