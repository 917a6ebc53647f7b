/** Runs campaigns: their sweeps, shards and results, with the trials spread over this machine's processors. */
@NullMarked
package dev.reprise.injection.internal.campaign;

import org.jspecify.annotations.NullMarked;
