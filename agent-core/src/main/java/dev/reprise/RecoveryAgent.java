package dev.reprise;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ServiceLoader;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Runs the jobs of its tasks, and gives each exactly one verdict.
 *
 * <p>Any number of threads may call {@code run}, {@code begin}, {@code finish} and {@code idle}, but each task only one at a time: the
 * <em>task's thread</em>. Those four allocate nothing, take no lock and do no I/O. Every other method may be called from any thread.
 * Only Reprise implements it.
 *
 * <p>In a pair, {@code reset}, {@code pause}, {@code resume} and {@code clearQuarantine} act only in the active process. The first three outlive it.
 *
 * <p>A deadline is a moment, not a length of time: {@code agent.nanoTime() + 500_000} is half a millisecond from now.
 */
public interface RecoveryAgent extends AutoCloseable {
    /** Starts to describe an agent. */
    static Builder builder() {
        // Looked up by service, so that this package depends on nothing internal.
        return ServiceLoader.load(Builder.class, RecoveryAgent.class.getClassLoader())
                .findFirst()
                .orElseThrow(() -> new IllegalStateException(
                        "META-INF/services of reprise-agent-core is missing; keep it when you repackage the jar"));
    }

    /** Runs one job, with the task's own deadline counted from now. */
    Verdict run(Task<?> task);

    /** Runs one job, which must have its verdict by this time. */
    Verdict run(Task<?> task, long deadlineNanoTime);

    /**
     * Senses, and runs the first replica of a job that must have its verdict by this time. Call {@link #finish} later:
     * the longer the gap, the more permanent faults begin inside it, where the comparison sees them.
     */
    void begin(Task<?> task, long deadlineNanoTime);

    /** Runs the rest of the job that {@link #begin} started. */
    Verdict finish(Task<?> task);

    /**
     * Lends the agent the time until then, for diagnosis and test tasks; it returns sooner if it has nothing to do. If a
     * host never calls this, the agent takes part of the time between a verdict and that job's deadline instead.
     */
    void idle(long untilNanoTime);

    /** The platform's time. */
    long nanoTime();

    /** Returns the task to its initial state before its next job. */
    void reset(Task<?> task);

    /**
     * Makes {@code run} skip this task, from its next job on. Its fail-safe is called once, as {@link Failure.Cause#PAUSED}: in its next
     * {@code run}, or by the watchdog if that does not come soon.
     */
    void pause(Task<?> task);

    /** Ends a pause. The state is as it was. */
    void resume(Task<?> task);

    /** Returns a core to the pool, whatever its state, before the next job. */
    void clearQuarantine(int core);

    /** A new copy of the task's last verified outputs. */
    <L extends ControlLaw> Outputs<L> outputs(Task<L> task);

    /** The agent's condition now. It allocates, so keep it off the task's thread. */
    Health health();

    /** Whether {@link #close} has been called, so that no job will start again. */
    boolean isClosed();

    /**
     * Lets a running job end, fails a job that was only begun, writes out the journal and stops the agent's threads. It
     * waits for all that, unless it is called from a callback or a listener. It may be called more than once. It
     * calls each task's fail-safe, as {@link Builder#failSafeOnClose} describes.
     */
    @Override
    void close();

    /** The settings of an agent. Not thread-safe. Only Reprise implements it. */
    interface Builder {
        /** Adds a task. */
        Builder task(Task<?> task);

        /**
         * Sets the machine. With reprise-kernel-adapter on the class path, the default is this machine's cores, and no thread of the application's
         * stays pinned to one. Without it, the default is {@link Platform#unpinned()}, which has one core.
         */
        Builder platform(Platform platform);

        /** Keeps a journal in this directory. It needs JVM flags, and {@link #start} names any that are missing. */
        Builder journal(Path directory);

        /** Limits the journal's size on disk: 256 MiB by default, and at least 16 MiB. */
        Builder journalLimit(long bytes);

        /**
         * Keeps the estimates and the quarantine list in this file, so that they survive a restart. The default is
         * {@code estimates} in the journal's directory, if there is a journal.
         */
        Builder estimatesFile(Path file);

        /** Sets what is assumed before any fault is seen, and how many observations that is worth (default 1). */
        Builder prior(FaultProfile prior, double weight);

        /** Sets the executing time after which an observation has lost half its weight. The default is an hour. */
        Builder halfLife(Duration halfLife);

        /** Sets how many equally likely symptoms the classifier assumes a new fault can have. The default is 4. */
        Builder symptoms(int symptoms);

        /** Sets how long a suspect core is tested. The default is 2 ms. */
        Builder diagnosisTime(Duration time);

        /** States a cost of switching to a spare, beyond the move and the guard, which the agent measures. */
        Builder setupTime(Duration time);

        /** Sets how often every core in use, and every spare, runs the test tasks. The default is a second. */
        Builder testPeriod(Duration period);

        /**
         * Adds a test task, which runs after the self-test, on the task's thread and on the core under test. False, or
         * an exception, sends that core to diagnosis; while it fails on two cores, or on the last, every protected job fails safe. It should be short
         * and allocate nothing.
         *
         * @param longest the most that it takes; it starts only where that much time is free
         */
        Builder testTask(BooleanSupplier test, Duration longest);

        /** Shows the agent's health in JMX, as {@code dev.reprise:type=RecoveryAgent,name=} this, until it is closed. */
        Builder jmx(String name);

        /**
         * Makes this process one of a pair that shares this directory, which is made if need be. Only this user may be able to write it. One process is active. In the other,
         * {@code run} gives {@link Verdict#SKIPPED} and no callback is called, until the first dies, closes or falls silent; it then goes on
         * from the last verified state. A silent process is killed first. A process with no peer resumes from state that is fresh enough.
         */
        Builder standby(Path directory);

        /** Sets how long the active process may be silent. The default is three of the shortest period, and at least 100 ms. */
        Builder takeoverAfter(Duration silence);

        /** Sets how old the state in the standby directory may be for a process that has just started: 10 s by default. Zero never resumes. */
        Builder resumeWithin(Duration age);

        /**
         * Adds what to do before this process's first job, such as opening devices. {@link #start} calls it, unless the process begins as a
         * standby. At a takeover a background thread calls it, once the other process's files are closed, and again if it throws.
         */
        Builder onActive(Runnable callback);

        /**
         * Adds what to do when this process hands its work to another version and lives on, such as closing the devices that {@link #onActive} opened. A background thread calls it after the last
         * job here, and before the other process's {@code onActive}. What it throws is logged.
         */
        Builder onStandby(Runnable callback);

        /**
         * Sets whether this process may be another version than the one in its standby directory. It then joins as a {@linkplain Health.Role#CANDIDATE candidate}; or if no other process is there,
         * it goes on from that version's state. Beside its own version it is an ordinary standby. The default is false.
         */
        Builder candidate(boolean may);

        /** Adds a heartbeat, which stops when any task's jobs do, unless that task is paused. */
        Builder heartbeat(Heartbeat heartbeat);

        /**
         * Sets whether closing calls each task's fail-safe, as {@link Failure.Cause#CLOSED}, on a background thread. By default it does,
         * unless a standby takes over. With false, the agent also no longer closes when the JVM shuts down, as on SIGTERM. A standby calls none.
         */
        Builder failSafeOnClose(boolean call);

        /** Adds a listener, which is called on a background thread. */
        Builder onIncident(Consumer<Incident> listener);

        /**
         * Commissions each law on the calling thread, and starts the background threads. It calls no callback but {@link #onActive}'s.
         *
         * @throws IllegalArgumentException if settings contradict each other, with every fix; or if a law cannot be
         *     protected, naming the task, the field or signal, and the way out
         * @throws IllegalStateException if the journal lacks a JVM flag, or another agent is writing it; or if the standby directory cannot be used, or has a process with other code or tasks
         */
        RecoveryAgent start();
    }
}
