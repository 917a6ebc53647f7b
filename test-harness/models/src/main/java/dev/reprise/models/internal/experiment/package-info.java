/** Runs the papers' experiments again, and sets their published values beside ours. */
@NullMarked
package dev.reprise.models.internal.experiment;

import org.jspecify.annotations.NullMarked;
