package dev.reprise.internal.job;

import dev.reprise.Failure;
import dev.reprise.Task;
import dev.reprise.internal.base.concurrent.ContextOwnership;
import dev.reprise.internal.base.text.Names;

/** The texts of the task's thread. They live apart, because the JIT makes a hot class's strings on the thread that runs it. */
final class Messages {
    // Not constants, which the compiler would copy into each class that uses them.
    static final CharSequence PAUSE_AFTER = "pause-after";
    static final CharSequence RESET_AFTER = "reset-after";
    static final CharSequence BY_PLAN = "its plan has time for that";

    private Messages() {}

    static IllegalArgumentException unknownTask(Task<?> task) {
        return new IllegalArgumentException(
                "task " + task + " was not given to this agent's builder; pass that same object");
    }

    static String of(Task<?> task, Failure failure) {
        return task + (failure.job() < 0 ? "" : " job " + failure.job()) + ": " + Names.of(failure.cause())
                + (failure.signal() == null ? "" : " in " + failure.signal())
                + (failure.exception() == null ? "" : " (" + failure.exception() + ')')
                + ", " + failure.consecutive() + " in a row";
    }

    static IllegalStateException outOfOrder(long job, int phase) {
        return new IllegalStateException("job " + job + " cannot take that step in phase " + phase);
    }

    static IllegalArgumentException unknownCore(int core) {
        return new IllegalArgumentException("the agent does not use core " + core);
    }

    static IllegalStateException tooManyThreads() {
        return new IllegalStateException("one agent serves at most " + ContextOwnership.MOST
                + " threads; run several tasks on each, or start another agent");
    }
}
