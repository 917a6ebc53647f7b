package dev.reprise.cli.check;

import dev.reprise.Guard;
import dev.reprise.Placement;

/** The ways of protecting a law that are measured, the most advisable last. */
enum Mode {
    SAME_CORE("same-core", Placement.SAME_CORE, Guard.ON_ERROR),
    GUARDED("same-core, guard always", Placement.SAME_CORE, Guard.ALWAYS),
    SCREENED("same-core", Placement.SAME_CORE, Guard.ALWAYS),
    CROSS_CORE("cross-core", Placement.CROSS_CORE, Guard.ON_ERROR),
    PARALLEL("parallel", Placement.PARALLEL, Guard.ON_ERROR);

    final String label;
    final Placement placement;
    final Guard guard;

    Mode(String label, Placement placement, Guard guard) {
        this.label = label;
        this.placement = placement;
        this.guard = guard;
    }

    boolean needsTwoCores() {
        return placement != Placement.SAME_CORE;
    }
}
