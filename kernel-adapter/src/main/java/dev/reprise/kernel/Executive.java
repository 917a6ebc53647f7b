package dev.reprise.kernel;

import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.internal.host.Host;
import dev.reprise.internal.text.Log;
import dev.reprise.kernel.internal.table.Cursor;
import dev.reprise.kernel.internal.table.Table;
import dev.reprise.kernel.plan.Plan;
import java.time.Duration;
import java.util.Collection;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Runs an agent's tasks on time: one task at its period, or several by a {@link Plan}. It lends the agent the time in
 * between, for diagnosis and test tasks, and closes the agent when it is closed. Any thread may call any method.
 *
 * <p>It runs in one of three ways, chosen once: {@link #start()} on a thread of its own, {@link #startOn} in a host's
 * scheduler, or {@link #dutyCycle()} in a host's Agrona loop.
 */
public final class Executive implements AutoCloseable {
    private static final Log LOG = Log.of(Executive.class);
    private static final long LEAD_NANOS = 1_000_000;
    private static final long STANDBY_NANOS = 4_000_000;

    private final RecoveryAgent agent;
    private final Host host;
    private final Table table;
    private final Cursor cursor;
    private final AtomicBoolean started = new AtomicBoolean();
    private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
    private volatile long spinNanos = 200_000;
    private volatile int priority;
    private volatile boolean lockMemory;
    private volatile boolean stopping;
    private volatile @Nullable Thread own;

    private volatile @Nullable String limitation;

    private Executive(RecoveryAgent agent, Table table) {
        this.agent = agent;
        host = Host.of(agent);
        this.table = table;
        cursor = new Cursor(host, table);
    }

    /** For one task, whose replicas run back to back at each release. */
    public static Executive of(RecoveryAgent agent, Task<?> task) {
        return new Executive(agent, Table.of(task));
    }

    /** For the tasks of a plan, which are matched to it by name. */
    public static Executive of(RecoveryAgent agent, Plan plan, Collection<? extends Task<?>> tasks) {
        return new Executive(agent, Table.of(plan, tasks));
    }

    /**
     * Sets how long before each slot its own thread stops parking and spins. The default is 200 µs.
     * It spins only while Linux says that it has no real-time priority.
     */
    public Executive spin(Duration time) {
        requireSetting(!time.isNegative(), "spin must not be negative");
        spinNanos = time.toNanos();
        return this;
    }

    /** Asks for SCHED_FIFO at this priority, from 1 to 98, one more for the watchdog, and one less for any workers. If it gets it, none of them spins. */
    public Executive realTime(int fifoPriority) {
        requireSetting(
                fifoPriority >= 1 && fifoPriority <= 98,
                "the priority must lie between 1 and 98, but is " + fifoPriority);
        priority = fifoPriority;
        return this;
    }

    /** Asks that the process's memory is never swapped out. */
    public Executive lockMemory() {
        requireSetting(true, "");
        lockMemory = true;
        return this;
    }

    /** Runs on a new thread, which keeps the JVM alive until this is closed. Returns once that thread is set up. */
    public Executive start() {
        claim();
        CompletableFuture<Boolean> ready = new CompletableFuture<>();
        Thread thread = new Thread(() -> loop(ready), "reprise-executive");
        own = thread;
        thread.start();
        ready.join();
        return this;
    }

    /** Runs each slot as a task of the host's scheduler, which sets the jitter and allocates. */
    public Executive startOn(ScheduledExecutorService scheduler) {
        claim();
        cursor.startAt(agent.nanoTime() + LEAD_NANOS);
        scheduler.execute(new Runnable() {
            @Override
            @SuppressWarnings("FutureReturnValueIgnored") // Each call schedules the next, and nobody waits for one.
            public void run() {
                try {
                    int calls = work();
                    // The thread is the host's, and the next slot may get another.
                    host.unpin();
                    if (calls >= 0) {
                        scheduler.schedule(this, nanosToNextCall(), TimeUnit.NANOSECONDS);
                    }
                } catch (RejectedExecutionException e) {
                    end();
                } catch (RuntimeException | Error e) {
                    // The scheduler would keep this to itself.
                    LOG.error("The executive has stopped", e);
                    end();
                }
            }
        });
        return this;
    }

    /** An Agrona agent whose every {@code doWork} runs what is due, and never waits. Closing it closes this. */
    public org.agrona.concurrent.Agent dutyCycle() {
        claim();
        return new DutyCycle(() -> cursor.startAt(agent.nanoTime() + LEAD_NANOS), this::work, this::end);
    }

    /** What it asked for and did not get, in words. It has been logged once. */
    public Optional<String> limitation() {
        return Optional.ofNullable(limitation);
    }

    /** How many of a task's releases were skipped, because their deadlines had passed before they could start. */
    public long skipped(Task<?> task) {
        return cursor.skipped(indexOf(task));
    }

    /** How many of a task's jobs ended after their deadlines. */
    public long overruns(Task<?> task) {
        return cursor.overruns(indexOf(task));
    }

    /** Waits until this, or its agent, has been closed and the last job has ended. */
    public void await() throws InterruptedException {
        try {
            ended.get();
        } catch (ExecutionException e) {
            throw new IllegalStateException(e.getCause());
        }
    }

    /**
     * Finishes the jobs that have begun, and closes the agent. It waits for that, unless it is called from a callback or a
     * listener. It may be called more than once.
     */
    @Override
    public void close() {
        stopping = true;
        LockSupport.unpark(own);
        if (started.get() && host.isInsideJob()) {
            // The loop is waiting for this very call, and ends when it returns.
            return;
        }
        if (started.getAndSet(true) && !host.isOnOwnThread()) {
            // A job that has hung never ends, and a host may have stopped calling.
            long patience = table.tasks().stream()
                    .mapToLong(task -> task.hangTimeout().toNanos())
                    .max()
                    .orElse(0);
            ended.copy()
                    .completeOnTimeout(false, 2 * Math.min(patience, 5_000_000_000L), TimeUnit.NANOSECONDS)
                    .join();
        }
        agent.close();
        ended.complete(true);
    }

    private void loop(CompletableFuture<Boolean> ready) {
        try {
            Host.unpinNewThread();
            Privileges privileges = Privileges.ask(host, priority, lockMemory);
            limitation = privileges.refused();
            limitation().ifPresent(limit -> LOG.warn("Executive: {}", limit));

            ready.complete(true);
            standBy();
            cursor.startAt(agent.nanoTime() + LEAD_NANOS);
            while (work() >= 0) {
                try {
                    awaitNextCall(privileges.maySpin() ? spinNanos : 0);
                } catch (Throwable e) {
                    survive(e);
                }
            }
        } finally {
            ready.complete(false);
            end();
        }
    }

    /** A standby neither spins nor keeps the table's times. It only shows the agent that jobs are wanted. */
    private void standBy() {
        while (host.standsBy() && !stopping()) {

            Waiting.park(STANDBY_NANOS);
        }
    }

    private long nanosToNextCall() {
        try {
            return Math.min(cursor.dueAt() - agent.nanoTime(), 10 * LEAD_NANOS);
        } catch (Throwable e) {
            host.report(e);
            return LEAD_NANOS;
        }
    }

    private void awaitNextCall(long spin) {
        if (cursor.lastLookAt() - agent.nanoTime() > 0) {
            Waiting.until(cursor.lastLookAt(), Math.max(0, spin - (cursor.dueAt() - cursor.lastLookAt())), agent, this);
            cursor.lendIdleTime();
        }
        Waiting.until(cursor.dueAt(), spin, agent, this);
    }

    /** The platform's clock has thrown. The agent logs that, and the loop rests, in case it goes on throwing. */
    private void survive(Throwable thrown) {
        host.report(thrown);
        Waiting.park(LEAD_NANOS);
    }

    boolean stopping() {
        return stopping || agent.isClosed();
    }

    /** Makes the next call if it is due. Returns how many it made, or -1 once this has ended. */
    private int work() {
        if (stopping()) {
            end();
            return -1;
        }
        try {
            if (cursor.dueAt() - agent.nanoTime() > 0) {
                return 0;
            }
            cursor.step();
            cursor.lendIdleTime();
            return 1;
        } catch (Throwable e) {
            host.report(e);
            return 0;
        }
    }

    private void end() {
        if (!ended.isDone()) {
            stopping = true;
            try {
                cursor.finishBegun();
            } finally {
                agent.close();
                ended.complete(true);
            }
        }
    }

    private void claim() {
        if (started.getAndSet(true)) {
            throw new IllegalStateException("the executive has been started or closed already");
        }
    }

    private void requireSetting(boolean valid, String problem) {
        if (started.get()) {
            throw new IllegalStateException("the executive has been started already; change its settings before that");
        } else if (!valid) {
            throw new IllegalArgumentException(problem);
        }
    }

    private int indexOf(Task<?> task) {
        int index = table.tasks().indexOf(task);
        if (index < 0) {
            throw new IllegalArgumentException("the executive does not run task " + task);
        }
        return index;
    }
}
