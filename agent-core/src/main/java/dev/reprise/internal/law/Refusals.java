package dev.reprise.internal.law;

import dev.reprise.internal.formatone.Layout;
import dev.reprise.internal.image.CommissioningException;
import org.jspecify.annotations.Nullable;

/** The messages with which commissioning refuses a law. They live apart from the classes that run in every job. */
final class Refusals {
    /** Where a difference showed. */
    enum Check {
        INITIAL("two new instances differ in %s. The factory must give the same state every time: no clock, random"
                + " number or counter in a constructor"),
        TWINS("its results vary: two instances with the same inputs differ in %s. Take the time from Tick, make"
                + " anything else from outside an @Input, and write no static field"),
        REPEAT("its results vary: the same job from the same state gave another %s. Take the time from Tick, make"
                + " anything else from outside an @Input, and keep no state in a static or transient field"),
        SECOND_CORE("two cores give different values of %s. Run `reprise selftest`: one of them may be faulty");

        private final String message;

        Check(String message) {
            this.message = message;
        }
    }

    private Refusals() {}

    static CommissioningException varies(Layout layout, int signal, Check check) {
        return new CommissioningException(check.message.formatted(name(layout, signal)));
    }

    static CommissioningException cannotRebuild(Layout layout, int signal) {
        return new CommissioningException("its state cannot be copied to another instance at " + name(layout, signal)
                + ". Make that object once, in the constructor; a SavedState must load exactly what it saved");
    }

    static CommissioningException neverCompletes(@Nullable Throwable thrown) {
        return new CommissioningException(
                "no job completed on the inputs that commissioning tried ("
                        + (thrown == null ? "each was rejected, or gave an output that is not finite" : thrown)
                        + "). Give each @Input a range, or give the task samples",
                thrown);
    }

    private static String name(Layout layout, int signal) {
        return signal <= 0
                ? "whether the job fails"
                : "signal " + layout.signals().get(signal).name();
    }
}
