package dev.reprise.bench;

import dev.failsafe.Failsafe;
import dev.failsafe.FailsafeExecutor;
import dev.failsafe.RetryPolicy;
import dev.failsafe.function.CheckedRunnable;
import dev.reprise.ControlLaw;
import dev.reprise.FaultProfile;
import dev.reprise.Guard;
import dev.reprise.Health;
import dev.reprise.Placement;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.injection.internal.workload.Brake;
import dev.reprise.internal.agent.Assembly;
import dev.reprise.internal.agent.Equipment;
import dev.reprise.internal.law.Examiner;
import dev.reprise.internal.law.Job;
import dev.reprise.internal.recovery.Core;
import dev.reprise.internal.recovery.CorePool;
import dev.reprise.internal.retry.ExpectedLoss;
import dev.reprise.internal.retry.Prior;
import dev.reprise.internal.retry.Rate;
import dev.reprise.internal.retry.RecurrenceLoss;
import dev.reprise.internal.retry.UnknownFaultLoss;
import dev.reprise.internal.selftest.NativeUnits;
import dev.reprise.kernel.Cores;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.invoke.VarHandle;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.Random;
import java.util.stream.Stream;

/** Everything that is timed, by name. A case is set up once, and then run again and again. */
final class Cases implements AutoCloseable {
    private static final int TASKS = 100;

    private final int size;
    private final Job tick = new Job(0);
    private final Deque<Runnable> cleanUp = new ArrayDeque<>();
    private double sink;

    /** @param size the links of a step, or the signals of an array */
    Cases(int size) {
        this.size = size;
    }

    Runnable named(String name) throws IOException {
        Task.Builder<Work> work = Task.of("work", () -> new Work(size))
                .period(Duration.ofSeconds(1))
                .sense(law -> law.measured = 0.5)
                .actuate(law -> sink = law.command);
        return switch (name) {
            case "bare" -> bare(new Work(size));
            case "by-hand" -> byHand();
            case "resilience4j" ->
                io.github.resilience4j.retry.Retry.decorateRunnable(
                        io.github.resilience4j.retry.Retry.ofDefaults("work"), byHand());
            case "failsafe" -> failsafe(byHand());
            case "reprise" -> jobs(RecoveryAgent.builder(), work.build());
            case "journaled" -> jobs(RecoveryAgent.builder().journal(scratch()), work.build());
            case "guard-never" ->
                jobs(RecoveryAgent.builder(), work.guard(Guard.NEVER).build());
            case "guard-always" ->
                jobs(RecoveryAgent.builder(), work.guard(Guard.ALWAYS).build());
            case "cross-core" ->
                jobs(
                        RecoveryAgent.builder().platform(Cores.detect()),
                        work.placement(Placement.CROSS_CORE).build());
            case "transient" -> oneTransient();
            case "many-tasks" -> manyTasks();
            case "stateless-bare" -> bare(new Stateless());
            case "stateless" ->
                jobs(
                        RecoveryAgent.builder(),
                        Task.of("stateless", Stateless::new)
                                .period(Duration.ofSeconds(1))
                                .build());
            case "array" ->
                jobs(
                        RecoveryAgent.builder(),
                        Task.of("wide", () -> new Wide(size))
                                .period(Duration.ofSeconds(1))
                                .build());
            case "array-copy" -> copyAndCompare();
            case "new-fault" -> classify(new UnknownFaultLoss());
            case "recurrence" -> classify(new RecurrenceLoss());
            case "brake-guard" -> guard();
            default -> throw new IllegalArgumentException(name);
        };
    }

    double sink() {
        return sink;
    }

    /** A directory that is deleted on closing. */
    Path scratch() throws IOException {
        Path directory = Files.createTempDirectory("reprise-bench");
        cleanUp.push(() -> {
            try (Stream<Path> files = Files.walk(directory)) {
                files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
        return directory;
    }

    @Override
    public void close() {
        cleanUp.forEach(Runnable::run);
    }

    private Runnable bare(ControlLaw law) {
        return () -> {
            tick.number++;
            law.step(tick);
            // Or the processor overlaps one step with the next, which a real loop never lets it do.
            VarHandle.fullFence();
        };
    }

    /** It compares the output alone, and cannot undo, so it does less than the agent. */
    private Runnable byHand() {
        Work first = new Work(size);
        Work second = new Work(size);
        return () -> {
            first.step(tick);
            VarHandle.fullFence();
            second.step(tick);
            VarHandle.fullFence();
            if (Double.compare(first.command, second.command) != 0) {
                throw new IllegalStateException();
            }
        };
    }

    private static Runnable failsafe(Runnable work) {
        FailsafeExecutor<Object> executor = Failsafe.with(RetryPolicy.ofDefaults());
        CheckedRunnable checked = work::run;
        return () -> executor.run(checked);
    }

    private RecoveryAgent start(RecoveryAgent.Builder builder) {
        RecoveryAgent agent = builder.start();
        cleanUp.push(agent::close);
        return agent;
    }

    private Runnable jobs(RecoveryAgent.Builder builder, Task<?> task) {
        RecoveryAgent agent = start(builder.task(task));
        cleanUp.push(() -> {
            // Dropping a record is cheaper than storing it, so a figure with much loss would flatter.
            Health health = agent.health();
            if (health.journalLoss() > health.tasks().get(0).delivered() / 5) {
                throw new IllegalStateException(
                        "the journal lost " + health.journalLoss() + " records; use a quieter machine");
            }
        });
        return () -> agent.run(task);
    }

    private Runnable oneTransient() {
        Saboteur saboteur = new Saboteur();
        Task<?> task = saboteur.task(size, 1).build();
        RecoveryAgent agent = start(saboteur.agent(task));
        agent.idle(agent.nanoTime());
        return () -> {
            saboteur.strike(0, 1);
            agent.run(task);
        };
    }

    /** Each task has a class of its own, so no call of a step is inlined. */
    private Runnable manyTasks() {
        RecoveryAgent.Builder builder = RecoveryAgent.builder();
        Task<?>[] tasks = new Task<?>[TASKS];
        Arrays.setAll(
                tasks,
                i -> Task.of("work" + i, Copies.ofWork(size))
                        .period(Duration.ofSeconds(1))
                        .build());
        Arrays.stream(tasks).forEach(builder::task);
        RecoveryAgent agent = start(builder);
        Runnable next = () -> agent.run(tasks[(int) (++tick.number % TASKS)]);
        // The JIT has a hundred times as much to compile as in the other cases.
        for (long start = System.nanoTime(); System.nanoTime() - start < 15_000_000_000L; ) {
            next.run();
        }
        return next;
    }

    private Runnable copyAndCompare() {
        double[] values = new Random(1).doubles(size).toArray();
        double[] copy = new double[size];
        return () -> {
            values[0]++;
            System.arraycopy(values, 0, copy, 0, size);
            sink = Arrays.mismatch(values, copy);
        };
    }

    private Runnable classify(ExpectedLoss loss) {
        CorePool pool = new CorePool(new int[] {0, 1}, Prior.of(FaultProfile.DEFAULT, 1, Duration.ofHours(1), 4), 1);
        Core core = pool.core(0);
        core.classifier.outlasted(1, 0, 20_000);
        double[] rates = new double[Rate.COUNT];
        return () -> {
            core.busyNanos += 1_000;
            pool.estimate(core, rates);
            sink = core.classifier.repeated(rates, (double) core.busyNanos, 1)
                    + loss.given(rates, 9_000, 2_000, 28_000).bestPeriod(4_000);
        };
    }

    private Runnable guard() {
        Task<Brake> task =
                Task.of("brake", Brake::new).period(Duration.ofMillis(1)).build();
        Equipment equipment =
                new Assembly(RecoveryAgent.builder().task(task)).commission(new NativeUnits(), Task::factory);
        Examiner examiner = equipment.commissions().get(0).examiner();
        return () -> sink = equipment.selfTest().passes(++tick.number) && examiner.passes(tick.number) ? 1 : 0;
    }
}
