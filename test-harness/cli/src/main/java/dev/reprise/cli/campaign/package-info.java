/** The commands that run campaigns and merge their shards. */
@NullMarked
package dev.reprise.cli.campaign;

import org.jspecify.annotations.NullMarked;
