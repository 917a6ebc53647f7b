package dev.reprise;

/** A class that no law names. It leaves a mark when it is initialised, whichever loader has defined it. */
public final class Stranger {
    static final String NAME = "dev.reprise.Stranger";

    static {
        System.setProperty(NAME, "initialised");
    }

    /** Reading an enum's constants initialises it, so an enum is the likeliest to get through. */
    enum Mode {
        OFF;

        static {
            System.setProperty(NAME, "initialised");
        }
    }

    private Stranger() {}
}
