package dev.reprise.bench;

import dev.failsafe.Failsafe;
import dev.failsafe.FailsafeExecutor;
import dev.failsafe.RetryPolicy;
import dev.failsafe.function.CheckedRunnable;
import dev.reprise.ControlLaw;
import dev.reprise.Guard;
import dev.reprise.Placement;
import dev.reprise.Platform;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.Verdict;
import dev.reprise.injection.internal.workload.Brake;
import dev.reprise.injection.internal.workload.swerve.Swerve;
import dev.reprise.injection.internal.workload.swerve.SwerveRobot;
import dev.reprise.internal.recovery.policy.RecurrenceLoss;
import dev.reprise.internal.recovery.policy.UnknownFaultLoss;
import dev.reprise.internal.state.clock.LawClock;
import dev.reprise.internal.state.replica.JobInputs;
import dev.reprise.kernel.Cores;
import java.lang.invoke.VarHandle;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Everything that is timed, by name. A case is set up once, and then run again and again. */
final class Cases {
    private static final int TASKS = 100;
    private static final int MEGABYTE = 1 << 20;

    private final Scene scene;
    private final int size;
    private final JobInputs tick = new JobInputs(0);

    private Cases(Scene scene, int size) {
        this.scene = scene;
        this.size = size;
    }

    /** @param name a name, a colon, and a size: the links of a step, or a number of signals, objects or operands */
    static Runnable named(String name, Scene scene) {
        int colon = name.indexOf(':');
        return new Cases(scene, Integer.parseInt(name.substring(colon + 1))).make(name.substring(0, colon));
    }

    private Runnable make(String name) {
        Task.Builder<Work> work = task("work", () -> new Work(size))
                .sense(law -> law.measured = 0.5)
                .actuate(law -> scene.sink = law.command);
        return switch (name) {
            case "bare" -> bare(new Work(size));
            case "by-hand" -> byHand();
            case "resilience4j" ->
                io.github.resilience4j.retry.Retry.decorateRunnable(
                        io.github.resilience4j.retry.Retry.ofDefaults("work"), byHand());
            case "failsafe" -> failsafe(byHand());
            case "reprise" -> jobs(work);
            case "journaled" -> jobs(onOneCore().journal(scene.scratch()), work);
            case "published" -> jobs(onOneCore().standby(scene.scratch()), work);
            case "pinned" -> jobs(RecoveryAgent.builder().platform(Cores.detect()), work);
            case "guard-never" -> jobs(work.guard(Guard.NEVER));
            case "guard-always" -> jobs(work.guard(Guard.ALWAYS));
            case "cross-core" ->
                jobs(RecoveryAgent.builder().platform(Cores.detect()), work.placement(Placement.CROSS_CORE));
            case "transient" -> oneTransient();
            case "many-bare" ->
                inTurn(Stream.generate(() -> bare(Copies.ofWork(size).get()))
                        .limit(TASKS)
                        .toList());
            case "many-tasks" -> manyTasks();
            case "array" -> jobs(task("array", () -> new Wide.InArray(size)));
            case "objects" -> jobs(task("objects", () -> new Wide.InObjects(size)));
            case "open" -> jobs(task("open", () -> new Tracker(size)));
            case "open-by-hand" -> Tracker.byHand(size, tick, scene);
            case "constants" -> jobs(task("constants", () -> new Scheduled(size)));
            case "own-constants" -> jobs(task("constants", () -> new Scheduled.Unshared(size)));
            case "engines" -> Copies.twoEngines(size == 2, tick);
            case "clock" -> () -> scene.sink = (double) System.nanoTime();
            case "redirected-clock" -> () -> scene.sink = (double) LawClock.nanoTime();
            case "history-by-hand" -> History.byHand(size, tick);
            case "swerve-by-hand" -> swerveByHand();
            case "table" -> jobs(task("table", () -> new Lookup(size, MEGABYTE)));
            case "small-table" -> jobs(task("table", () -> new Lookup(size, 8)));
            case "seals" -> PartCases.seals();
            case "array-copy" -> PartCases.copyAndCompare(size, scene);
            case "new-fault" -> PartCases.classify(new UnknownFaultLoss(), scene);
            case "recurrence" -> PartCases.classify(new RecurrenceLoss(), scene);
            case "brake-guard" -> PartCases.guard(scene);
            case "brake" -> jobs(brake());
            case "brake-screened" -> jobs(brake().guard(Guard.ALWAYS).guardActivation(1.0 / size));
            case "self-test" -> PartCases.selfTest(size, scene);
            case "stateless-bare" -> bare(new Stateless());
            case "stateless" -> jobs(task("stateless", Stateless::new));
            case "stateless-by-hand" -> Stateless.twice(scene);
            case "stateless-fenced" -> Stateless.twiceWithAFence(scene);
            default ->
                name.endsWith("-beside")
                        ? Controllers.jobBeside(name, size, scene::scratch, scene::closeWith)
                        : Controllers.job(name, size, scene::scratch, scene::closeWith);
        };
    }

    /** The cheapest protection, whose cost is the agent's own. {@link Defaults} measures a task with no settings. */
    static <L extends ControlLaw> Task.Builder<L> task(String name, Supplier<L> factory) {
        return Task.of(name, factory)
                .period(Duration.ofSeconds(1))
                .placement(Placement.SAME_CORE)
                .guard(Guard.ON_ERROR);
    }

    private static RecoveryAgent.Builder onOneCore() {
        return RecoveryAgent.builder().platform(Platform.unpinned());
    }

    private static Task.Builder<Brake> brake() {
        return task("brake", Brake::new);
    }

    private Runnable bare(ControlLaw law) {
        return () -> {
            tick.number++;
            law.step(tick);
            // Or the JIT may keep the law's state in registers from one step to the next, which no real loop lets it
            // do.
            VarHandle.acquireFence();
        };
    }

    /** It compares the output alone, and cannot undo, so it does less than the agent. */
    private Runnable byHand() {
        Work first = new Work(size);
        Work second = new Work(size);
        return () -> {
            first.step(tick);
            VarHandle.acquireFence();
            second.step(tick);
            VarHandle.acquireFence();
            if (Double.compare(first.command, second.command) != 0) {
                throw new IllegalStateException();
            }
        };
    }

    private Runnable swerveByHand() {
        SwerveRobot robot = SwerveRobot.inAMatch();
        Swerve first = new Swerve();
        Swerve second = new Swerve();
        return () -> {
            tick.timeNanos += 20_000_000;
            robot.sense(first);
            if (!first.stepsLike(second, tick)) {
                throw new IllegalStateException();
            }
            robot.actuate(first);
        };
    }

    private static Runnable failsafe(Runnable work) {
        FailsafeExecutor<Object> executor = Failsafe.with(RetryPolicy.ofDefaults());
        CheckedRunnable checked = work::run;
        return () -> executor.run(checked);
    }

    private Runnable jobs(Task.Builder<?> settings) {
        return jobs(onOneCore(), settings);
    }

    private Runnable jobs(RecoveryAgent.Builder builder, Task.Builder<?> settings) {
        Task<?> task = settings.build();
        return job(scene.start(builder.task(task)), task, Verdict.DELIVERED);
    }

    /** A job that took another path would time something else. */
    static Runnable job(RecoveryAgent agent, Task<?> task, Verdict expected) {
        return () -> {
            if (agent.run(task) != expected) {
                throw new IllegalStateException("a job of " + task + " was not " + expected);
            }
        };
    }

    private Runnable oneTransient() {
        Saboteur saboteur = new Saboteur();
        Task<?> task = saboteur.task(size, 1).build();
        RecoveryAgent agent = scene.start(saboteur.agent(task));
        agent.idle(agent.nanoTime());
        Runnable job = job(agent, task, Verdict.RECOVERED);
        return () -> {
            saboteur.strike(0, 1);
            job.run();
        };
    }

    /** Each task has a class of its own, so no call of a step is inlined. */
    private Runnable manyTasks() {
        List<Task<ControlLaw>> tasks = IntStream.range(0, TASKS)
                .mapToObj(i -> task("work" + i, Copies.ofWork(size)).build())
                .toList();
        RecoveryAgent.Builder builder = onOneCore();
        tasks.forEach(builder::task);
        RecoveryAgent agent = scene.start(builder);
        return inTurn(
                tasks.stream().map(task -> job(agent, task, Verdict.DELIVERED)).toList());
    }

    private static Runnable inTurn(List<Runnable> all) {
        int[] turn = {0};
        Runnable next = () -> {
            turn[0] = (turn[0] + 1) % TASKS;
            all.get(turn[0]).run();
        };
        // The JIT has a hundred times as much to compile as in the other cases.
        for (long start = System.nanoTime(); System.nanoTime() - start < 25_000_000_000L; ) {
            next.run();
        }
        return next;
    }
}
