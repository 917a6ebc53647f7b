/** Runs the production agent on a faulty processor, and judges what it delivers. */
@NullMarked
package dev.reprise.injection.internal.trial;

import org.jspecify.annotations.NullMarked;
