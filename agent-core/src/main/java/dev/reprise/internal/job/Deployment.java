package dev.reprise.internal.job;

import dev.reprise.Placement;

/**
 * Where one task's replicas run on this machine.
 *
 * @param placement never {@link Placement#AUTO}
 * @param why words that follow "since"
 */
public record Deployment(Placement placement, String why) {}
