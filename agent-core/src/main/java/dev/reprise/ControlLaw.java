package dev.reprise;

/**
 * The arithmetic of a controller, with no hardware in it.
 *
 * <p>Fields marked {@link Input} are written before each job, and fields marked {@link Output} are read after it. Every
 * other field is state, however deep, unless it is {@code transient}. The same state, inputs and {@link Tick} must
 * always give the same result. All methods are called on the task's thread, several times for each job.
 */
public interface ControlLaw {
    /** Runs one step of a job. An exception is an error, and starts recovery. */
    void step(Tick tick);

    /** The number of steps in a job, read once at start-up. {@link Tick#step()} tells them apart. */
    default int steps() {
        return 1;
    }

    /** The acceptance test, called after each step. False is an error, and starts recovery. */
    default boolean accept(Tick tick) {
        return true;
    }
}
