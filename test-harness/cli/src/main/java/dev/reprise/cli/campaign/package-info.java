/** Fault-injection campaigns from files and flags: sweeps, shards, resuming and results. */
@NullMarked
package dev.reprise.cli.campaign;

import org.jspecify.annotations.NullMarked;
