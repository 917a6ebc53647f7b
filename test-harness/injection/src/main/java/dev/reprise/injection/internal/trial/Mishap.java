package dev.reprise.injection.internal.trial;

import dev.reprise.Failure;
import org.jspecify.annotations.Nullable;

/**
 * What spoils a trial without being its fault's doing. The agent would take it for one more reason to fail safe, and a
 * campaign that tested nothing would pass.
 */
record Mishap(String description, @Nullable Throwable cause) {
    static Mishap ofPlant(String method, Throwable thrown) {
        return new Mishap("the plant's " + method + " threw " + thrown, thrown);
    }

    static Mishap ofLink(String task, Failure failure) {
        return new Mishap(
                task + "job " + failure.job() + " failed safe before any fault, because its input from "
                        + failure.signal()
                        + " was stale; lengthen that link's max-age, or make the plan from the linked tasks",
                null);
    }

    /** @param task its name and a space, if there are several */
    static Mishap ofInput(String task, Failure failure) {
        return new Mishap(
                task + "job " + failure.job() + " failed safe, and not because of the fault: the input `"
                        + failure.signal()
                        + "` is outside its range; a campaign needs inputs that work on a sound processor",
                null);
    }

    /** Ends the campaign. A failed assertion stays one, so that a test framework reports it as such. */
    void raise(long trial, long seed) {
        String message = "in trial " + trial + " of seed " + seed + ", " + description;
        if (cause instanceof AssertionError) {
            throw new AssertionError(message, cause);
        }
        throw new IllegalArgumentException(message, cause);
    }
}
