/** A swerve drive in ordinary Java, and a simulated robot for it. Lengths are in metres, and angles in radians. */
@NullMarked
package dev.reprise.injection.internal.workload.swerve;

import org.jspecify.annotations.NullMarked;
