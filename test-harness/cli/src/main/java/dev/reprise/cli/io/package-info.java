/** What every command reads and prints with. */
@NullMarked
package dev.reprise.cli.io;

import org.jspecify.annotations.NullMarked;
