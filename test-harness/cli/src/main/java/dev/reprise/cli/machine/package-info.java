/** Commands about the machine that they run on. */
@NullMarked
package dev.reprise.cli.machine;

import org.jspecify.annotations.NullMarked;
