package dev.reprise;

import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;

/**
 * Something that went wrong, and what the agent did about it. Its {@code toString} is one line for a log. Immutable, so any
 * thread may use it. Only Reprise implements it.
 */
public interface Incident {
    /** How an incident ended. Later versions may add kinds. */
    enum Kind {
        /** An error was seen, and the job was still delivered. */
        RECOVERED,
        /** The fail-safe was called. */
        FAIL_SAFE,
        /** A core changed its state. */
        CORE,
        /** A core failed a test, so the jobs that it alone vouched for since its last pass may have been wrong. */
        DOUBT,
        /** A law's known answers, or a test task, failed alike on two cores. Release 0.1.0 stopped running it, and only its journals tell of this. */
        TEST_RETIRED,
        /** No job failed, but something needs a look: a callback wrote state, a table changed, memory was repaired, or a test does not fit. */
        WARNING,
        /** This process goes on from the state of another: as its standby, or after a restart. */
        TAKEOVER,
        /** A task was paused, resumed or reset: by an operator, or by its {@code pause-after} or {@code reset-after}. */
        MODE
    }

    /** How it ended. */
    Kind kind();

    /** When, since the agent's start. */
    Duration time();

    /** The name of the task concerned, if one is. */
    Optional<String> task();

    /** The job concerned, if one is; the first of those in doubt. */
    OptionalLong job();

    /** The last of the jobs in doubt; otherwise the same as {@link #job}. */
    OptionalLong lastJob();

    /** The core that was blamed or tested, if one was. */
    OptionalInt core();

    /** The state that the core changed to, if it did. */
    Optional<Health.CoreState> coreState();

    /** Why the fail-safe was called, if it was. */
    Optional<Failure.Cause> cause();

    /** What happened, in plain words. Later versions may word it otherwise. */
    String description();
}
