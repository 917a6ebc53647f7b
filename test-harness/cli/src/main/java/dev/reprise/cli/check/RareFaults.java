package dev.reprise.cli.check;

import dev.reprise.Placement;
import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.internal.base.text.Names;

/**
 * The guard-activation whose cost is measured.
 *
 * @param needed whether the user has named it, so that the advice must keep to it
 */
record RareFaults(double activation, boolean needed) {
    static final RareFaults USUAL = new RareFaults(0.001, false);

    /** The mode that does, in every job, all that the defaults may have to do with this placement. */
    Mode like(Placement chosen) {
        return switch (chosen) {
            case PARALLEL -> Mode.PARALLEL;
            case CROSS_CORE -> Mode.CROSS_CORE;
            case SAME_CORE, AUTO -> needed ? Mode.SCREENED : Mode.GUARDED;
        };
    }

    /** Whether a mode is measured with the guard-activation. */
    boolean screens(Mode mode) {
        return mode == Mode.SCREENED || (needed && (mode.needsTwoCores() || mode == Mode.DEFAULTS));
    }

    /** The settings that a mode is measured with. */
    String label(Mode mode) {
        if (screens(mode)) {
            return Names.of(mode.placement) + ", guard-activation " + text();
        }
        return mode == Mode.DEFAULTS ? "no settings" : Names.of(mode.placement) + ", guard " + Names.of(mode.guard);
    }

    String text() {
        return Numbers.figures(activation, 12);
    }
}
