package dev.reprise.cli.check;

import dev.reprise.injection.internal.text.Numbers;
import java.util.List;

/**
 * The guard-activation whose cost is measured.
 *
 * @param needed whether the user has named it, so that the advice must keep to it
 */
record RareFaults(double activation, boolean needed) {
    static final RareFaults USUAL = new RareFaults(0.001, false);

    /** The modes that may be advised, the strongest first. */
    List<Mode> advisable() {
        return needed
                ? List.of(Mode.PARALLEL, Mode.CROSS_CORE, Mode.SCREENED)
                : List.of(Mode.PARALLEL, Mode.CROSS_CORE, Mode.GUARDED, Mode.SAME_CORE);
    }

    /** What to advise if nothing could be measured. */
    Mode fallback() {
        return needed ? Mode.SCREENED : Mode.GUARDED;
    }

    /** Whether a mode is measured and advised with the guard-activation. */
    boolean screens(Mode mode) {
        return mode == Mode.SCREENED || (needed && mode.needsTwoCores());
    }

    String text() {
        return Numbers.figures(activation, 12);
    }
}
