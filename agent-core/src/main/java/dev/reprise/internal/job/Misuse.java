package dev.reprise.internal.job;

import dev.reprise.Task;

/** The agent's complaints. They live apart, because the JIT makes a hot class's strings on the thread that runs it. */
final class Misuse {
    private Misuse() {}

    static IllegalArgumentException unknownTask(Task<?> task) {
        return new IllegalArgumentException(
                "task " + task + " was not given to this agent's builder; pass that same object");
    }

    static IllegalArgumentException unknownCore(int core) {
        return new IllegalArgumentException("the agent does not use core " + core);
    }
}
