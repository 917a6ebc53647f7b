package dev.reprise.internal.state.graph;

import dev.reprise.internal.state.image.Paths;
import dev.reprise.internal.state.image.Records;

/** An image cannot be given to an instance. The message names what is lacking. */
public final class Unloadable extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    Unloadable(String message) {
        super(message);
    }

    public static Unloadable malformed() {
        return new Unloadable("the image is damaged, or a definition that it needs is missing");
    }

    static Unloadable cannotMake(Records records, int record) {
        return new Unloadable("the " + records.type(record).name + " at `" + new Paths(records).ofRecord(record)
                + "` cannot be made anew");
    }

    static Unloadable constant(long id) {
        return new Unloadable("the constant " + Long.toHexString(id) + " that it refers to is not known");
    }

    static Unloadable lacks(String what) {
        return new Unloadable("today's code has no " + what);
    }
}
