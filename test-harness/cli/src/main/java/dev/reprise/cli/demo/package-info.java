/** Anti-lock braking on real cores, with faults injected for real. */
@NullMarked
package dev.reprise.cli.demo;

import org.jspecify.annotations.NullMarked;
