/** Each model's named inputs and results, and the settings that they call for. */
@NullMarked
package dev.reprise.models.internal.analysis;

import org.jspecify.annotations.NullMarked;
