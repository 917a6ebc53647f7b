/** Evaluates the three models, for one case from flags or for a table of them. */
@NullMarked
package dev.reprise.cli.analyze;

import org.jspecify.annotations.NullMarked;
