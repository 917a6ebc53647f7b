/** Task-set files, and the plans made from them. */
@NullMarked
package dev.reprise.cli.plan;

import org.jspecify.annotations.NullMarked;
