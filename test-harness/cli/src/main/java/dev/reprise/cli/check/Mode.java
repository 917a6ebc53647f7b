package dev.reprise.cli.check;

import dev.reprise.Guard;
import dev.reprise.Placement;

/** The ways of protecting a law that are measured. */
enum Mode {
    SAME_CORE(Placement.SAME_CORE, Guard.ON_ERROR),
    GUARDED(Placement.SAME_CORE, Guard.ALWAYS),
    SCREENED(Placement.SAME_CORE, Guard.ALWAYS),
    CROSS_CORE(Placement.CROSS_CORE, Guard.ON_ERROR),
    PARALLEL(Placement.PARALLEL, Guard.ON_ERROR),
    DEFAULTS(Placement.AUTO, Guard.AUTO);

    final Placement placement;
    final Guard guard;

    Mode(Placement placement, Guard guard) {

        this.placement = placement;
        this.guard = guard;
    }

    boolean needsTwoCores() {
        return placement == Placement.CROSS_CORE || placement == Placement.PARALLEL;
    }
}
