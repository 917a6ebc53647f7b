/** The mathematics of two papers, for choosing settings. Each class names its source, and keeps its symbols. */
@NullMarked
package dev.reprise.models.internal.theory;

import org.jspecify.annotations.NullMarked;
