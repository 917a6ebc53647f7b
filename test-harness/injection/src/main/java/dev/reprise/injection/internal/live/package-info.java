/** Faults in real JVMs that the harness has started: flips of registers, and kills. The judge stays in the harness's own process. */
@NullMarked
package dev.reprise.injection.internal.live;

import org.jspecify.annotations.NullMarked;
