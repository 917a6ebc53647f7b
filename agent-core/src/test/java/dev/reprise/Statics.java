package dev.reprise;

import java.util.function.IntSupplier;

/** Classes that reach static fields in different ways. */
public final class Statics {
    static int written;
    static int accepted;
    static int captured;
    static int counted;
    static int constructed;

    private Statics() {}

    public static class Base {
        static int inherited;

        int helper() {
            return inherited;
        }
    }

    public static final class Law extends Base implements ControlLaw {
        public final IntSupplier source = () -> captured;
        final int first = constructed;

        @Override
        public void step(Tick tick) {
            written = helper() + source.getAsInt() + Verdict.DELIVERED.ordinal();
        }

        @Override
        public boolean accept(Tick tick) {
            return accepted == 0;
        }
    }

    public static final class Counter implements IntSupplier {
        @Override
        public int getAsInt() {
            return counted;
        }
    }

    public static final class Pose {
        static final Pose ORIGIN = new Pose();
        static final Object LOCK = new Object();
        static Pose latest = ORIGIN;
    }
}
