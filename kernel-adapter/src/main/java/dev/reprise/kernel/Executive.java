package dev.reprise.kernel;

import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.internal.base.text.Log;
import dev.reprise.internal.host.Host;
import dev.reprise.kernel.internal.table.CyclicModes;
import dev.reprise.kernel.internal.table.ModeTable;
import dev.reprise.kernel.internal.table.PriorityModes;
import dev.reprise.kernel.internal.table.ReleaseClaims;
import dev.reprise.kernel.internal.table.ThreadDispatcher;
import dev.reprise.kernel.plan.Plan;
import dev.reprise.kernel.plan.PreemptivePlan;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Phaser;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;

/**
 * Runs an agent's tasks on time: one task at its period, or several by a plan. It lends the agent the time in
 * between, for diagnosis and test tasks, and closes the agent when it is closed. Any thread may call any method.
 *
 * <p>It runs in one of three ways, chosen once: {@link #start()} on a thread of its own, {@link #startOn} in a host's
 * scheduler, or {@link #dutyCycle()} in a host's Agrona loop. A plan that needs several threads runs only in the first way.
 */
public final class Executive implements AutoCloseable {
    private static final Log LOG = Log.of(Executive.class);

    private final Host host;
    private final ModeTable modes;
    private final ReleaseClaims turns;
    private final Crew crew;
    private final List<Loop> loops;
    private final AtomicBoolean started = new AtomicBoolean();
    private final List<String> limitations = new CopyOnWriteArrayList<>();

    private volatile long spinNanos = 200_000;
    private volatile int priority;
    private volatile boolean lockMemory;

    private Executive(RecoveryAgent agent, ModeTable modes) {
        host = Host.of(agent);
        this.modes = modes;
        turns = new ReleaseClaims(modes.periods());
        crew = new Crew(agent, modes);
        loops = ThreadDispatcher.all(host, modes, turns, crew::wake).stream()
                .map(dispatcher -> new Loop(host, dispatcher, crew))
                .toList();
    }

    /** For one task, whose replicas run back to back at each release. */
    public static Executive of(RecoveryAgent agent, Task<?> task) {
        return new Executive(agent, ModeTable.of(task));
    }

    /**
     * For the tasks of a plan, which are matched to it by name, with a thread for each of its cores. The plan's cores are the agent's healthy ones, in their order. While there are
     * fewer, it runs the plan {@linkplain Plan#withOneCoreFewer() for those that are left}, and an incident names each task
     * that loses protection.
     */
    public static Executive of(RecoveryAgent agent, Plan plan, Collection<? extends Task<?>> tasks) {
        return new Executive(agent, CyclicModes.of(plan, tasks));
    }

    /**
     * For a plan of fixed priorities, with a thread for each priority and core. It follows the healthy cores as a plan over several cores does.
     * The system keeps to the priorities only with {@link #realTime}.
     */
    public static Executive of(RecoveryAgent agent, PreemptivePlan plan, Collection<? extends Task<?>> tasks) {
        return new Executive(agent, PriorityModes.of(plan, tasks));
    }

    /**
     * Sets how long before each slot its own thread stops parking and spins. The default is 200 µs.
     * It spins only while Linux says that it has no real-time priority, and no other thread of the plan needs its core.
     */
    public Executive spin(Duration time) {
        requireSetting(!time.isNegative(), "spin must not be negative");
        spinNanos = time.toNanos();
        return this;
    }

    /**
     * Asks for SCHED_FIFO at this priority, from 1 to 98, one more for the watchdog, and one less for any workers. If it gets it, none of them spins.
     * In a plan of fixed priorities the highest gets this one, and the others those below it.
     */
    public Executive realTime(int fifoPriority) {
        requireSetting(
                fifoPriority >= 1 && fifoPriority <= 98,
                "the priority must lie between 1 and 98, but is " + fifoPriority);
        requireSetting(
                fifoPriority >= modes.priorities(),
                "the plan has " + modes.priorities() + " priorities, so the highest must be at least that, but is "
                        + fifoPriority);
        priority = fifoPriority;
        return this;
    }

    /** Asks that the process's memory is never swapped out. */
    public Executive lockMemory() {
        requireSetting(true, "");
        lockMemory = true;
        return this;
    }

    /** Runs on new threads, which keep the JVM alive until this is closed. Returns once they are set up. */
    public Executive start() {
        claim();
        if (modes.cores() > Math.max(1, host.healthyCores())) {
            limitations.add("the plan is for " + modes.cores() + " cores, but the agent has " + host.healthyCores()
                    + " that can be used");
        }
        if (modes.priorities() > 1 && priority == 0) {
            limitations.add("the plan's priorities and response times hold only with realTime");
        }
        CompletableFuture<Boolean> realTime = new CompletableFuture<>();
        Phaser ready = new Phaser(loops.size() + 1);
        crew.start(IntStream.range(0, loops.size())
                .mapToObj(index -> new Thread(
                        () -> run(index, realTime, ready),
                        loops.size() == 1 ? "reprise-executive" : "reprise-executive-" + index))
                .toList());
        ready.arriveAndAwaitAdvance();
        limitation().ifPresent(limit -> LOG.warn("Executive: {}", limit));
        return this;
    }

    /** Runs each slot as a task of the host's scheduler, which sets the jitter and allocates. */
    public Executive startOn(ScheduledExecutorService scheduler) {
        Loop loop = claimOnlyLoop();
        loop.start();
        scheduler.execute(new Runnable() {
            @Override
            @SuppressWarnings("FutureReturnValueIgnored") // Each call schedules the next, and nobody waits for one.
            public void run() {
                try {
                    int calls = loop.work();
                    // The thread is the host's, and the next slot may get another.
                    host.unpin();
                    if (calls >= 0) {
                        scheduler.schedule(this, loop.nanosToNextCall(), TimeUnit.NANOSECONDS);
                    }
                } catch (RejectedExecutionException e) {
                    loop.end();
                } catch (RuntimeException | Error e) {
                    // The scheduler would keep this to itself.
                    LOG.error("The executive has stopped", e);
                    loop.end();
                }
            }
        });
        return this;
    }

    /** An Agrona agent whose every {@code doWork} runs what is due, and never waits. Closing it closes this. */
    public org.agrona.concurrent.Agent dutyCycle() {
        Loop loop = claimOnlyLoop();
        return new DutyCycle(loop::start, loop::work, loop::end);
    }

    /** What it asked for and did not get, in words. It has been logged once. */
    public Optional<String> limitation() {
        return limitations.isEmpty() ? Optional.empty() : Optional.of(String.join("; ", limitations));
    }

    /** How many of a task's releases were skipped, because their deadlines had passed before they could start. */
    public long skipped(Task<?> task) {
        return turns.skipped(indexOf(task));
    }

    /** How many of a task's jobs ended after their deadlines. */
    public long overruns(Task<?> task) {
        return turns.overruns(indexOf(task));
    }

    /** Waits until this, or its agent, has been closed and the last job has ended. */
    public void await() throws InterruptedException {
        crew.awaitClosed();
    }

    /**
     * Finishes the jobs that have begun, and closes the agent. It waits for that, unless it is called from a callback or a
     * listener. It may be called more than once.
     */
    @Override
    public void close() {
        crew.stop();
        if (started.get() && host.isInsideJob()) {
            // The loop is waiting for this very call, and ends when it returns.
            return;
        }
        if (started.getAndSet(true) && !host.isOnOwnThread()) {
            crew.awaitClosing();
        }
        crew.close();
    }

    /** The first thread asks for what all need, and so learns whether they can have their priorities. */
    private void run(int index, CompletableFuture<Boolean> realTime, Phaser ready) {
        try {
            Host.unpinNewThread();
            if (index == 0) {
                realTime.complete(Privileges.askForAll(host, priority, lockMemory, limitations::add));
            }
            Privileges privileges =
                    new Privileges(realTime.join() ? priority - modes.ranks().get(index) : 0);
            if (loops.size() > 1) {
                host.reserveContext();
                privileges.giveUpOnHanging(host);
            }
            ready.arriveAndAwaitAdvance();
            loops.get(index).run(privileges, spinNanos);
        } finally {
            realTime.complete(false);
            ready.forceTermination();
            loops.get(index).end();
        }
    }

    private Loop claimOnlyLoop() {
        if (loops.size() > 1) {
            throw new IllegalStateException(
                    "the plan needs " + loops.size() + " threads, and a host lends only one; call start()");
        }
        claim();
        return loops.get(0);
    }

    private void claim() {
        if (started.getAndSet(true)) {
            throw new IllegalStateException("the executive has been started or closed already");
        }
        modes.tasks().forEach(task -> host.show(task, () -> skipped(task), () -> overruns(task)));
    }

    private void requireSetting(boolean valid, String problem) {
        if (started.get()) {
            throw new IllegalStateException("the executive has been started already; change its settings before that");
        } else if (!valid) {
            throw new IllegalArgumentException(problem);
        }
    }

    private int indexOf(Task<?> task) {
        int index = modes.tasks().indexOf(task);
        if (index < 0) {
            throw new IllegalArgumentException("the executive does not run task " + task);
        }
        return index;
    }
}
